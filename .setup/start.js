/** `npm start`. It is one process, so that a signal from npm reaches JupyterLab. */
await import("./ready.js");

process.argv.splice(2, 0, "lab", "--folder", "notebooks");
await import("../dist/kernel/cli/main.js");
