// Wine 8 lacks the TCP_KEEPALIVE option of Windows, and fails a connection that asks for it.
import { Socket } from "node:net";

Socket.prototype.setKeepAlive = function () {
  return this;
};
