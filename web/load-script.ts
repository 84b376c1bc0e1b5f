export function loadScript(src: string, integrity?: string | null): Promise<unknown> {
  return new Promise((onload, fail) => {
    const onerror = (): void => fail(new Error("The gateway's script did not load."));
    const pinned = integrity && { integrity, crossOrigin: 'anonymous' };
    document.head.append(Object.assign(document.createElement('script'), { ...pinned, src, onload, onerror }));
  });
}
