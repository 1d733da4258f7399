//! Hosts an event over HTTP and WebSocket.
