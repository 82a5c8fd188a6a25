function ignore(event: ErrorEvent): void {
  if (event.error?.code === "ECONNRESET" && event.error.syscall === "read") event.preventDefault();
}

/**
 * After a refused login the NATS client takes the listeners off its socket, so a reset that the
 * server has already sent would end the process as an uncaught error. This lets it pass.
 */
export function ignoreLateResets(): void {
  globalThis.addEventListener("error", ignore);
}
