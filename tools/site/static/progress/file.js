// Saves all the reader's records to a file, and loads them again.
"use strict";

const FILE_FORMAT = "lifetime_teach progress";
const FILE_VERSION = 1;
const LARGEST_FILE = 5e6; // bytes: about as much as a browser stores for one site

function saveProgress() {
  const records = Object.fromEntries(storage.keys().map((key) => [key, storage.get(key)]));
  const text = JSON.stringify({ format: FILE_FORMAT, version: FILE_VERSION, records }, null, 1);
  const date = new Date(today() * MILLISECONDS_IN_A_DAY).toISOString().slice(0, 10);
  const link = element("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  link.download = `lifetime-progress-${date}.json`;
  link.click();
}

/** Add the file's records to the browser's. Returns a sentence that says what happened. */
async function loadProgress(file) {
  const content = await parsedFile(file);
  if (content?.format === FILE_FORMAT && content.version > FILE_VERSION) {
    return "This file was saved by a newer version of the site. Nothing was changed.";
  }
  if (content?.format !== FILE_FORMAT || !(content.records instanceof Object)) {
    return "This is not a file of saved progress, or it is damaged. Nothing was changed. " +
      "Choose a file whose name starts with “lifetime-progress”.";
  }
  const newer = Object.entries(content.records).filter(([key, record]) => isNewer(record, storage.get(key)));
  const stored = newer.map(([key, record]) => storage.write(key, record));
  announceProgress();
  if (stored.includes(false)) return "The file was read, but this browser does not let the page keep it.";
  if (!newer.length) return "This browser already has everything in the file, or newer answers.";
  return "Your progress is loaded. Where both the file and this browser had an answer, the newer one was kept.";
}

async function parsedFile(file) {
  try {
    return file.size > LARGEST_FILE ? null : JSON.parse(await file.text());
  } catch {
    return null;
  }
}

/** The records of release 0.2.0 have no time, and are older than all that have one. */
function isNewer(record, present) {
  if (record === null) return false;
  return present === null || (record.at ?? 0) > (present.at ?? 0);
}
