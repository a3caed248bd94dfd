// Preloaded into each Node process of a test: a socket to any host but this one fails before its name is looked up.
import { Socket } from "node:net";
import process from "node:process";

const OWN_HOSTS = ["localhost", "127.0.0.1", "::1"];
const { connect } = Socket.prototype;

function hostOf(args) {
  // `net.connect` passes its arguments on as one array.
  const [first, second] = args.flat();
  if (typeof first === "object") return first.path ? undefined : first.host;
  return typeof second === "string" ? second : undefined;
}

Socket.prototype.connect = function (...args) {
  const host = hostOf(args);
  if (!host || OWN_HOSTS.includes(host)) return connect.apply(this, args);
  // Until the error arrives, what is written must wait as it would for a connection.
  this.connecting = true;
  process.nextTick(() => this.destroy(new Error(`Tests may not reach ${host}.`)));
  return this;
};

// VS Code drops NODE_OPTIONS for its extension host, whose children need this file too.
const { NODE_OPTIONS = "" } = process.env;
if (!NODE_OPTIONS.includes(import.meta.url)) process.env.NODE_OPTIONS = `${NODE_OPTIONS} --import=${import.meta.url}`;
