import { element } from './dom';
import { complain, show } from './messages';

function download(file: File): string {
  const link = element('a', { href: URL.createObjectURL(file), download: file.name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return `Saved ${file.name}`;
}

/** Says what came of the share sheet, or nothing if it did not open. */
async function share(file: File): Promise<string | undefined> {
  try {
    await navigator.share({ files: [file] });
    return `Shared ${file.name}`;
  } catch (error) {
    return error instanceof DOMException && error.name === 'AbortError' ? 'Not saved' : undefined;
  }
}

let shareOffer: HTMLElement | undefined;

/** It stands beside the note that the file was saved, and outlasts it. */
function offerToShare(file: File): void {
  const accept = async (): Promise<void> => {
    if (!(await share(file)))
      complain(`This browser would not share ${file.name}. It is among your downloads`);
  };
  shareOffer?.remove();
  shareOffer = show(file.name, { 'Share the file': accept, Dismiss() {} });
}

/** Hands a file to the user, and says what it did. A phone or a tablet can also share it. */
export async function deliver(file: File): Promise<string> {
  if (!matchMedia('(pointer: coarse)').matches || !navigator.canShare?.({ files: [file] }))
    return download(file);
  // Only Apple's share sheet can save to the device. An iPad calls itself a Macintosh.
  if (!/iPhone|iPad|Macintosh/.test(navigator.userAgent)) {
    offerToShare(file);
    return download(file);
  }
  // The sheet opens only soon after a tap, and a large picture takes longer than that.
  if (navigator.userActivation?.isActive === false)
    await new Promise<void>((tapped) => show(`${file.name} is ready`, { 'Share or save': tapped }));
  return (await share(file)) ?? download(file);
}
