// A JupyterLab extension. In a lesson it adds the button "Start the sliders", and makes
// Run All Cells keep the reader's place. Other notebooks are left alone.
// It needs no build step: JupyterLab asks only for the `init` and `get` at the end.
(() => {
  const LABEL = "▶ Start the sliders";
  const SETTLING = 1500; // ms after the last cell, while widgets and pictures get their heights
  const READER_MOVES = ["wheel", "touchstart", "pointerdown", "keydown"];
  const STYLE = `
    .lt-start button { height: 24px; margin: 0 8px 0 2px; padding: 0 12px; border: none;
      border-radius: 4px; font: bold 13px var(--jp-ui-font-family); white-space: nowrap;
      color: white; background: #0072b2; cursor: pointer; }
    .lt-start button:disabled { background: #6b6b6b; cursor: progress; }
    .lt-workbook .jp-DirListing-item { font-size: 12px; } /* The longest lesson's name fits. */`;
  let sharedModules;

  async function load(name) {
    const [version] = Object.values(sharedModules[name]);
    return (await version.get())();
  }

  const hasTag = (cell, tag) => (cell.model.getMetadata("tags") ?? []).includes(tag);
  const isLesson = (notebook) => notebook.widgets.some((cell) => hasTag(cell, "explorer"));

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
    const failed = notebook.widgets.find(
      (cell) =>
        !hasTag(cell, "raises-exception") &&
        cell.model.outputs?.toJSON().some((output) => output.output_type === "error"),
    );
    if (!failed) return;
    Notification.warning("A cell has an error, so the cells below it did not run.", {
      autoClose: false,
      actions: [{ label: "Show that cell", callback: () => notebook.scrollToCell(failed) }],
    });
  }

  function runLessonsInPlace(NotebookActions, Notification) {
    const { runAll, runCells } = NotebookActions;
    // "Restart Kernel and Run All Cells" comes here too.
    NotebookActions.runCells = async (notebook, cells, ...rest) => {
      if (!isLesson(notebook) || cells.length < notebook.widgets.length) {
        return runCells(notebook, cells, ...rest);
      }
      const letGo = holdPlace(notebook);
      try {
        const ranAll = await runCells(notebook, cells, ...rest);
        if (!ranAll) reportError(notebook, Notification);
        return ranAll;
      } finally {
        setTimeout(letGo, SETTLING);
      }
    };
    NotebookActions.runAll = (notebook, ...rest) =>
      isLesson(notebook)
        ? NotebookActions.runCells(notebook, notebook.widgets, ...rest)
        : runAll(notebook, ...rest);
  }

  function startButton(app, panel, Widget) {
    const button = document.createElement("button");
    button.textContent = LABEL;
    button.title = "Run all the cells of this lesson, and stay at this place";
    button.onclick = async () => {
      Object.assign(button, { disabled: true, textContent: "Running the cells …" });
      try {
        // Cells that are run while Python is still starting are dropped.
        await panel.sessionContext.ready;
        app.shell.activateById(panel.id);
        await app.commands.execute("notebook:run-all-cells");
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
    runLessonsInPlace(NotebookActions, Notification);
    app.docRegistry.addWidgetExtension("Notebook", {
      createNew(panel) {
        panel.context.ready.then(() => {
          if (!isLesson(panel.content)) return;
          document.body.classList.add("lt-workbook");
          panel.toolbar.insertItem(0, "lifetime-teach-start", startButton(app, panel, Widget));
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
