// Puts a device into vsmartcard's virtual PC/SC reader, which frames its messages as the card protocol does.
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { Control } from "../../../assembly/format/card.js";
import { type Device, DeviceError, FrameReader, frame } from "../../card/link.js";

/** The first slot of Debian's vsmartcard-vpcd. */
const VPCD_PORT = 35963;
const LOOPBACK = "127.0.0.1";

export interface ReaderOptions {
  readonly port?: number;
  /** Called once the card is in the reader. */
  readonly onAttached?: () => void;
}

async function connectToReader(port: number): Promise<Socket> {
  if (!Number.isInteger(port) || port < 1 || port > 65535) throw new DeviceError(`there is no port ${port}`);
  const socket = connect({ host: LOOPBACK, port, noDelay: true });
  try {
    await once(socket, "connect");
    return socket;
  } catch (error) {
    throw new DeviceError(
      `no virtual reader answers at ${LOOPBACK}:${port} (${(error as NodeJS.ErrnoException).code}). ` +
        "Start pcscd; on Debian it needs the packages pcscd and vsmartcard-vpcd",
    );
  }
}

function isSignal(message: Uint8Array): boolean {
  return message.length === 1 && message.every((byte) => byte <= Control.Reset);
}

/** Serves the device to the virtual reader on this machine, until the reader hangs up. */
export async function attachToReader(device: Device, options: ReaderOptions = {}): Promise<void> {
  const socket = await connectToReader(options.port ?? VPCD_PORT);
  const messages = new FrameReader();
  try {
    options.onAttached?.();
    for await (const bytes of socket) {
      messages.add(bytes);
      for (let message = messages.next(); message; message = messages.next()) {
        if (isSignal(message)) device.signal(message[0] as Control.PowerOff | Control.PowerOn | Control.Reset);
        else socket.write(frame(await device.exchange(message)));
      }
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ECONNRESET" && code !== "EPIPE") throw error;
  } finally {
    socket.destroy();
  }
}
