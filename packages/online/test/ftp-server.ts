import { FileSystem, FtpSrv } from "ftp-srv";
import { onTestFinished } from "vitest";

const silent = { child: () => silent, trace() {}, debug() {}, info() {}, warn() {}, error() {} };

/** Serves a folder on loopback to the user root, until the test ends. Returns the URL. */
export async function startFtpServer(root: string, password: string, Files = FileSystem) {
  const passive = { pasv_url: "127.0.0.1", pasv_min: 42000, pasv_max: 42999 };
  const server = new FtpSrv({ url: "ftp://127.0.0.1:0", ...passive, log: silent });
  server.on("login", (login, admit, refuse) => {
    if (login.username !== "root" || login.password !== password) refuse(new Error(`${login.password} is wrong`));
    else admit({ fs: new Files(login.connection, { root, cwd: "/" }) });
  });
  await server.listen();
  onTestFinished(() => server.close());
  return `ftp://127.0.0.1:${server.server.address().port}`;
}
