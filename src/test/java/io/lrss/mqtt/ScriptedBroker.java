package io.lrss.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Speaks just enough MQTT 3.1.1 to send what Mosquitto cannot be made to send on cue. It accepts
 * any client and any subscription but {@link #REFUSED}, and then runs a test's script.
 */
final class ScriptedBroker implements AutoCloseable {
  /** What it sends on each connection. */
  interface Script {
    void run(Client client) throws IOException;
  }

  /** The writing side of a connection. */
  record Client(DataOutputStream out) {
    /** At QoS 1 with this packet id, or at QoS 0 if that is 0. */
    void publish(String topic, int id, String payload) throws IOException {
      header(topic, id, payload.length());
      out.write(payload.getBytes(UTF_8));
    }

    /** All of a message but its payload. */
    void header(String topic, int id, int payloadBytes) throws IOException {
      out.write(id == 0 ? 0x30 : 0x32);
      int length = 2 + topic.length() + (id == 0 ? 0 : 2) + payloadBytes;
      for (; length > 0x7F; length >>= 7) {
        out.write(length | 0x80);
      }
      out.write(length);
      out.writeUTF(topic);
      if (id != 0) {
        out.writeShort(id);
      }
    }
  }

  static final String REFUSED = "secret/#";

  private static final int CONNECT = 1;
  private static final int SUBSCRIBE = 8;
  private static final int PING = 12;

  private final ServerSocket server = new ServerSocket(0, 5, InetAddress.getByName("127.0.0.1"));
  private final AtomicInteger connections = new AtomicInteger();
  private final Script script;

  ScriptedBroker(Script script) throws IOException {
    this.script = script;
    inBackground(this::accept);
  }

  String url() {
    return "mqtt://127.0.0.1:" + server.getLocalPort();
  }

  int connections() {
    return connections.get();
  }

  private interface Task {
    void run() throws IOException;
  }

  /** A task ends when its socket is closed, by the client or by the test. */
  private static void inBackground(Task task) {
    CompletableFuture.runAsync(
        () -> {
          try {
            task.run();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        runnable -> new Thread(runnable).start());
  }

  private void accept() throws IOException {
    while (true) {
      Socket socket = server.accept();
      connections.incrementAndGet();
      inBackground(() -> serve(socket));
    }
  }

  private void serve(Socket socket) throws IOException {
    try (socket) {
      DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
      while (true) {
        int type = in.readUnsignedByte() >> 4;
        // No packet of the bridge is longer than one byte can say.
        byte[] body = in.readNBytes(in.readUnsignedByte());
        switch (type) {
          case CONNECT -> send(out, 0x20, 2, 0, 0);
          case PING -> send(out, 0xD0, 0);
          case SUBSCRIBE -> {
            send(
                out,
                0x90,
                3,
                body[0],
                body[1],
                new String(body, UTF_8).contains(REFUSED) ? 0x80 : 1);
            inBackground(() -> play(out));
          }
          default -> {}
        }
      }
    }
  }

  private void play(DataOutputStream out) throws IOException {
    synchronized (out) {
      script.run(new Client(out));
      out.flush();
    }
  }

  private static void send(DataOutputStream out, int... bytes) throws IOException {
    synchronized (out) {
      for (int one : bytes) {
        out.write(one);
      }
      out.flush();
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
