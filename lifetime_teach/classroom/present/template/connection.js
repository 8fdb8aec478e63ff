// Says so when the server or its Python has stopped. A slider would still move without them.
// Voilà offers no access to its connection, so this watches the sockets that the page opens.
(() => {
  const NO_SERVER =
    "The server is gone, so the figures cannot move. Run “lifetime-teach present” again, " +
    "and open the address that it prints.";
  const NO_KERNEL = "Python has stopped, so the figures cannot move. Reload this page.";
  const KERNEL_STOPPED = /"execution_state": ?"(restarting|dead)"/;
  const LONGEST_STATUS = 1500; // bytes; longer messages are pictures, and need not be read
  let kernelStopped = false;
  let leaving = false;

  function say(sentence) {
    if (leaving) return;
    document.getElementById("hall-lost").textContent = sentence;
    document.body.classList.toggle("hall-disconnected", Boolean(sentence));
  }

  function read({ data }) {
    window.hallHasHeardKernel = true;
    if ((data.byteLength ?? data.length) > LONGEST_STATUS) return;
    const text = typeof data === "string" ? data : new TextDecoder().decode(data);
    if (!KERNEL_STOPPED.test(text)) return;
    kernelStopped = true;
    say(NO_KERNEL);
  }

  // A socket also closes when the server lives on but has lost the kernel.
  async function explain(socket) {
    const answers = await fetch(`${location.origin}/favicon.ico`, { cache: "no-store" }).then(
      () => true,
      () => false,
    );
    if (socket === latest) say(answers ? NO_KERNEL : NO_SERVER);
  }

  let latest;
  window.WebSocket = class extends WebSocket {
    constructor(address, ...rest) {
      super(address, ...rest);
      if (!String(address).includes("/api/kernels/")) return;
      this.addEventListener("message", read);
      this.addEventListener("close", () => {
        latest = this;
        explain(this);
      });
      this.addEventListener("open", () => {
        latest = this;
        say(kernelStopped ? NO_KERNEL : "");
      });
    }
  };
  window.voila_heartbeat = () => {}; // Voilà calls this while a slow cell runs.
  addEventListener("beforeunload", () => (leaving = true));
})();
