package dev.ganglion.signal.internal;

import dev.ganglion.InputException;
import dev.ganglion.internal.Message;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Buffered input that never waits for more bytes than it was asked for. */
public final class Bytes extends InputStream {

  private static final int READ_SIZE = 1 << 16;

  private final InputStream stream;
  private final String name;
  private final @Nullable Path file;
  private final Runnable beforeWaiting;
  private ByteBuffer buffer = ByteBuffer.allocate(READ_SIZE).limit(0);
  private long fetched;
  private boolean ended;

  /** The file is given only if it is a regular one, which never keeps its reader waiting. */
  public Bytes(InputStream stream, String name, @Nullable Path file, Runnable beforeWaiting) {
    this.stream = stream;
    this.name = name;
    this.file = file;
    this.beforeWaiting = beforeWaiting;
  }

  public static Bytes of(Path path, Runnable beforeWaiting) {
    try {
      path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
      if (Files.isDirectory(path)) {
        throw new InputException(path + ": is a directory");
      }
      // The streams of Files cannot tell how much a named pipe holds.
      InputStream stream = new FileInputStream(path.toFile());
      Path regular = Files.isRegularFile(path) ? path : null;
      return new Bytes(stream, path.toString(), regular, beforeWaiting);
    } catch (IOException e) {
      throw InputException.of(path, e);
    }
  }

  public Bytes gunzipped() {
    try {
      return new Bytes(new GZIPInputStream(this), name, null, beforeWaiting);
    } catch (IOException e) {
      throw InputException.of(name, e);
    }
  }

  public InputException error(String format, Object... values) {
    return Message.of("%s: %s", name, Message.of(format, values)).error();
  }

  public @Nullable Path file() {
    return file;
  }

  public long position() {
    return fetched - buffer.remaining();
  }

  /** Returns the bytes not yet consumed. A call to {@link #has} may replace the buffer. */
  public ByteBuffer buffer() {
    return buffer;
  }

  /** Waits until the buffer holds this many bytes; false if the input ends first. */
  public boolean has(int count) {
    while (buffer.remaining() < count && !ended) {
      if (count > buffer.capacity()) {
        buffer = ByteBuffer.allocate(count).put(buffer).flip();
      }
      fetch();
    }
    return buffer.remaining() >= count;
  }

  private void fetch() {
    if (wouldWait()) {
      beforeWaiting.run();
    }
    try {
      buffer.compact();
      int count = stream.read(buffer.array(), buffer.position(), buffer.remaining());
      ended = count < 0;
      fetched += Math.max(count, 0);
      buffer.position(buffer.position() + Math.max(count, 0)).flip();
    } catch (IOException e) {
      throw InputException.of(name, e);
    }
  }

  /** Tells whether fetching more would have to wait for the writer of a pipe. */
  public boolean wouldWait() {
    try {
      return file == null && !ended && stream.available() == 0;
    } catch (IOException unknown) {
      return true;
    }
  }

  /** Returns a byte ahead without consuming it, or -1 past the end. */
  public int peek(int offset) {
    return has(offset + 1) ? buffer.get(buffer.position() + offset) & 0xFF : -1;
  }

  /** Compares the next bytes with the Latin-1 characters of {@code magic}. */
  public boolean startsWith(String magic) {
    for (int i = 0; i < magic.length(); i++) {
      if (peek(i) != magic.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Consumes a part of a header, which must be there. */
  public ByteBuffer take(int count) {
    if (!has(count)) {
      throw error("ends inside its header; the file is cut short");
    }
    byte[] taken = new byte[count];
    buffer.get(taken);
    return ByteBuffer.wrap(taken);
  }

  public void discard(long count) {
    for (long left = count; left > 0; left -= READ_SIZE) {
      take((int) Math.min(left, READ_SIZE));
    }
  }

  @Override
  public int read() {
    return has(1) ? buffer.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    if (!has(1)) {
      return -1;
    }
    int count = Math.min(length, buffer.remaining());
    buffer.get(target, offset, count);
    return count;
  }

  @Override
  public int available() {
    return has(1) ? buffer.remaining() : 0; // Gzip takes 0 to mean that no member follows.
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw InputException.of(name, e);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
