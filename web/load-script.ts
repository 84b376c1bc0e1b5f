export function loadScript(src: string): Promise<unknown> {
  return new Promise((onload, fail) => {
    const onerror = (): void => fail(new Error("The gateway's script did not load."));
    document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror }));
  });
}
