// A JupyterLab extension. In a lesson it adds the button "Start the sliders", and makes
// Run All Cells keep the reader's place. It saves a notebook that uses lifetime_teach soon after
// each change. Other notebooks are left alone.
// It needs no build step: JupyterLab asks only for the `init` and `get` at the end.
(() => {
  const LABEL = "▶ Start the sliders";
  const LAYOUT_TIME = 1500; // ms after the last cell, while widgets and pictures get their heights
  const SAVE_DELAY = 1000; // ms from a change to its save: less than it takes to stop the server
  const NOTICE_TIME = 20000; // ms for which advice stays on the screen
  const TAKES_UPLOADS = /\b(your_own_data|FileUpload)\(/;
  // A call of lt.practice with a topic or nothing, and the call that its output says will repeat it.
  const NEW_PROBLEM = /\bpractice\((?![^()]*seed)[^(),]*\)/g;
  const SAME_PROBLEM = /To see this problem again: .*?\b(practice\("\w+", seed=\d+\))/g;
  const READER_MOVES = ["wheel", "touchstart", "pointerdown", "keydown"];
  const STYLE = `
    .lt-start button { height: 24px; margin: 0 8px 0 2px; padding: 0 12px; border: none;
      border-radius: 4px; font: bold 13px var(--jp-ui-font-family); white-space: nowrap;
      color: white; background: #0072b2; cursor: pointer; }
    .lt-start button:disabled { background: #6b6b6b; cursor: progress; }
    .lt-explorer.jupyter-widgets-disconnected > * { opacity: 0.4; pointer-events: none; }
    .lt-explorer.jupyter-widgets-disconnected::before {
      content: "Python was restarted. To make this figure move, press “Start the sliders”.";
      display: block; font: bold 14px var(--jp-ui-font-family); color: inherit; }
    .lt-workbook .jp-DirListing-item { font-size: 12px; } /* The longest lesson's name fits. */`;
  let sharedModules;

  async function load(name) {
    const [version] = Object.values(sharedModules[name]);
    return (await version.get())();
  }

  const hasTag = (cell, tag) => (cell.model.getMetadata("tags") ?? []).includes(tag);
  const isLesson = (notebook) => notebook.widgets.some((cell) => hasTag(cell, "explorer"));
  const sourceOf = (cell) => cell.model.sharedModel.getSource();
  const hasError = (cell) => cell.model.outputs?.toJSON().some((out) => out.output_type === "error");
  const isCode = (cell) => cell.model.type === "code" && sourceOf(cell).trim() !== "";

  // Returns a test of whether the present kernel has run a cell, as the cell now stands. The number
  // beside a cell cannot tell, since it is saved with the notebook.
  async function askWhatHasRun(kernel) {
    const request = { hist_access_type: "range", session: 0, start: 1, raw: true, output: false };
    const reply = await kernel?.requestHistory(request);
    const sources = new Map(reply?.content.history?.map(([, count, code]) => [count, code.trim()]));
    return (cell) => sources.get(cell.model.executionCount) === sourceOf(cell).trim();
  }

  // The cell's code, changed so that it shows the practice problems that are now in its output.
  function withSameProblems(cell) {
    const outputs = cell.model.outputs.toJSON();
    const text = outputs.flatMap((output) => output.data?.["text/markdown"] ?? output.text ?? []);
    const shown = [...text.join("").matchAll(SAME_PROBLEM)].map((match) => match[1]);
    const source = sourceOf(cell);
    // With an edited cell, a loop or seeded calls beside the others, we cannot tell which is which.
    const isClear = !cell.model.isDirty && shown.length === source.match(NEW_PROBLEM)?.length;
    return isClear ? source.replace(NEW_PROBLEM, () => shown.shift()) : null;
  }

  // Runs every cell, but keeps an uploaded table and the practice problems that are on show.
  async function startLesson(panel, runInPlace) {
    // Cells that are run while Python is still starting are dropped.
    await panel.sessionContext.ready;
    const kernel = panel.sessionContext.session?.kernel;
    const hasRun = await askWhatHasRun(kernel);
    const holdsUpload = (cell) =>
      isCode(cell) && TAKES_UPLOADS.test(sourceOf(cell)) && hasRun(cell) && !hasError(cell);
    const cells = panel.content.widgets.filter((cell) => !holdsUpload(cell));
    const codes = new Map(cells.filter(isCode).map((cell) => [cell.model.id, withSameProblems(cell)]));
    // Only the code that is sent changes. Running such a cell by hand still gives a new problem.
    const send = kernel?.requestExecute;
    if (kernel) {
      kernel.requestExecute = (content, dispose, metadata) => {
        const code = codes.get(metadata?.cellId) ?? content.code;
        return send.call(kernel, { ...content, code }, dispose, metadata);
      };
    }
    try {
      await runInPlace(panel.content, cells, panel.sessionContext);
    } finally {
      if (kernel) kernel.requestExecute = send;
    }
  }

  // After a restart the old outputs are still there, so a lesson looks as if it had been run.
  async function explainNameError(panel, cell, Notification, start) {
    const hasRun = await askWhatHasRun(panel.sessionContext.session?.kernel);
    const above = panel.content.widgets.slice(0, panel.content.widgets.indexOf(cell));
    if (above.filter(isCode).every(hasRun)) return;
    Notification.info("This cell may need the cells above it, and some of them have not been run.", {
      autoClose: NOTICE_TIME,
      actions: [{ label: "Run all cells", callback: start }],
    });
  }

  // JupyterLab's own autosave may wait two minutes, and Ctrl+C in the terminal does not wait at all.
  function saveSoonAfterChanges(app, panel) {
    const { context } = panel;
    // Two saves at once would make JupyterLab report a conflict, so each waits for the one before.
    const save = context.save.bind(context);
    let lastSave = Promise.resolve();
    context.save = () => (lastSave = lastSave.then(save, save));

    let waiting = false;
    let failed = false; // Each failure opens a dialog, so after one we wait for a save that works.
    async function saveSoon() {
      if (waiting || failed || !app.commands.isToggled("docmanager:toggle-autosave")) return;
      waiting = true;
      await new Promise((done) => setTimeout(done, SAVE_DELAY));
      await lastSave.catch(() => {});
      waiting = false;
      if (failed || panel.isDisposed || !context.contentsModel?.writable) return;
      const isOurs = panel.content.widgets.some((cell) => sourceOf(cell).includes("lifetime_teach"));
      if (isOurs) context.save().catch(() => (failed = true));
    }
    context.model.contentChanged.connect(saveSoon);
    context.saveState.connect((_, state) => {
      if (state !== "started") failed = state === "failed";
    });
  }

  // Running empties every output and fills it again, so all that is above the reader changes
  // height. Holds a cell that is in view where it is, and returns a function that lets go.
  function holdPlace(notebook) {
    const scroller = notebook.outerNode;
    const view = scroller.getBoundingClientRect();
    const inView = notebook.widgets.filter((cell) => {
      const box = cell.node.getBoundingClientRect();
      return box.bottom > view.top && box.top < view.bottom && box.height > 0;
    });
    if (!inView.length) return () => {};
    const top = (cell) => cell.node.getBoundingClientRect().top;
    const anchor = inView.find((cell) => top(cell) >= view.top) ?? inView[0];
    const place = top(anchor);
    // JupyterLab scrolls to the active cell, which may be pages away.
    notebook.activeCellIndex = notebook.widgets.indexOf(anchor);

    const held = new AbortController();
    for (const type of READER_MOVES) {
      addEventListener(type, () => held.abort(), { capture: true, signal: held.signal });
    }
    (function correct() {
      if (held.signal.aborted || notebook.isDisposed) return;
      if (anchor.node.offsetParent) scroller.scrollTop += top(anchor) - place;
      requestAnimationFrame(correct);
    })();
    return () => held.abort();
  }

  // The cell that stops a run may be out of sight.
  function reportError(notebook, Notification) {
    const failed = notebook.widgets.find((cell) => !hasTag(cell, "raises-exception") && hasError(cell));
    if (!failed) return;
    Notification.warning("A cell has an error, so the cells below it did not run.", {
      autoClose: false,
      actions: [{ label: "Show that cell", callback: () => notebook.scrollToCell(failed) }],
    });
  }

  // Returns the function that runs cells and keeps the reader's place.
  function runLessonsInPlace(NotebookActions, Notification) {
    const { runAll, runCells } = NotebookActions;
    async function runInPlace(notebook, cells, ...rest) {
      const letGo = holdPlace(notebook);
      try {
        const ranAll = await runCells(notebook, cells, ...rest);
        if (!ranAll) reportError(notebook, Notification);
        return ranAll;
      } finally {
        setTimeout(letGo, LAYOUT_TIME);
      }
    }
    // "Restart Kernel and Run All Cells" comes here too.
    NotebookActions.runCells = (notebook, cells, ...rest) => {
      const isWholeLesson = isLesson(notebook) && cells.length === notebook.widgets.length;
      return (isWholeLesson ? runInPlace : runCells)(notebook, cells, ...rest);
    };
    NotebookActions.runAll = (notebook, ...rest) =>
      isLesson(notebook)
        ? NotebookActions.runCells(notebook, notebook.widgets, ...rest)
        : runAll(notebook, ...rest);
    return runInPlace;
  }

  function startButton(start, Widget) {
    const button = document.createElement("button");
    button.textContent = LABEL;
    button.title = "Run all the cells of this lesson, and stay at this place";
    button.onclick = async () => {
      Object.assign(button, { disabled: true, textContent: "Running the cells …" });
      try {
        await start();
      } finally {
        Object.assign(button, { disabled: false, textContent: LABEL });
      }
    };
    const item = new Widget();
    item.addClass("lt-start");
    item.node.append(button);
    return item;
  }

  async function activate(app) {
    if (app.name === "Voila") return; // The lecture hall loads extensions too, and has no cells.
    const [{ NotebookActions }, { Notification }, { Widget }] = await Promise.all(
      ["@jupyterlab/notebook", "@jupyterlab/apputils", "@lumino/widgets"].map(load),
    );
    document.head.append(Object.assign(document.createElement("style"), { textContent: STYLE }));
    const runInPlace = runLessonsInPlace(NotebookActions, Notification);
    app.docRegistry.addWidgetExtension("Notebook", {
      createNew(panel) {
        panel.context.ready.then(() => {
          saveSoonAfterChanges(app, panel);
          if (!isLesson(panel.content)) return;
          const start = () => {
            app.shell.activateById(panel.id);
            return startLesson(panel, runInPlace);
          };
          NotebookActions.executed.connect((_, { notebook, cell, error }) => {
            if (notebook === panel.content && error?.errorName === "NameError") {
              explainNameError(panel, cell, Notification, start);
            }
          }, panel);
          document.body.classList.add("lt-workbook");
          panel.toolbar.insertItem(0, "lifetime-teach-start", startButton(start, Widget));
        });
      },
    });
  }

  const plugin = { id: "lifetime-teach:start", autoStart: true, activate };
  (window._JUPYTERLAB ??= {})["lifetime-teach"] = {
    init: (shared) => void (sharedModules = shared),
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
})();
