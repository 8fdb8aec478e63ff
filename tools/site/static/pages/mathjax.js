// MathJax's settings. It sees what the builder marked, and the TeX that formula-printer.js
// makes from a parsed formula. It never sees a reader's raw text.
window.MathJax = {
  loader: { load: ["input/tex", "output/chtml", "a11y/assistive-mml"] },
  options: { ignoreHtmlClass: "no-math", processHtmlClass: "math" },
  // A formula in a closed fold cannot be measured against its text, so none is.
  chtml: { matchFontHeight: false, scale: 1.08 },
  startup: {
    pageReady: async () => {
      await MathJax.startup.defaultPageReady();
      document.body.classList.add("typeset");
      markScrollers();
      returnToAnchor();
      dispatchEvent(new Event("typeset"));
    },
  },
};
