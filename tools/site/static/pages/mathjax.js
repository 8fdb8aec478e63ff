// MathJax's settings. It sees only what the builder marked, and never what a reader types.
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
