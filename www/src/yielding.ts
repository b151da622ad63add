// Ways to leave the main thread free between two pieces of work.

/** A tab in the background draws no frames. */
const MILLISECONDS_WITHOUT_FRAME = 100;

/** Lets waiting events run first. A timer would do, but for being slowed in the background. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Waits until what has been changed is on the screen. */
export async function painted(): Promise<void> {
  await new Promise((resolve) => {
    requestAnimationFrame(resolve);
    setTimeout(resolve, MILLISECONDS_WITHOUT_FRAME);
  });
  await nextTask();
}
