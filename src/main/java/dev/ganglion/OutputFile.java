package dev.ganglion;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A buffered output that replaces its target whole or not at all.
 *
 * <p>Bytes go to a draft beside the target. {@link #commit} renames the draft, and {@link #close}
 * without a commit deletes it. Devices and pipes, which cannot be replaced, are written directly. A
 * failed write throws {@link InputException}, or {@link OutputClosedException} once on a closed
 * pipe.
 */
public final class OutputFile extends OutputStream {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int MOST_LINKS = 40;
  private static final int FILE_TYPE_MASK = 0xF000;
  private static final int PIPE_TYPE = 0x1000;

  private record Draft(Path path, FileChannel channel, Path target) {}

  private final String name;
  private final OutputStream stream;
  private final boolean borrowed;
  private final @Nullable Draft draft;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int buffered;
  private boolean closed;
  private boolean readerLeft;

  private OutputFile(String name, OutputStream stream, boolean borrowed, @Nullable Draft draft) {
    this.name = name;
    this.stream = stream;
    this.borrowed = borrowed;
    this.draft = draft;
  }

  /** Starts to write a file. A link is followed, and stays a link. */
  public static OutputFile create(Path path) {
    try {
      if (path.toString().isEmpty()) {
        throw new InputException("the name of an output file is empty");
      }
      if (Files.isDirectory(path)) {
        throw new InputException(path + ": is a directory");
      }
      if (isDescriptor(path) || (Files.exists(path) && !Files.isRegularFile(path))) {
        OutputStream direct = Files.newOutputStream(path, StandardOpenOption.APPEND);
        return new OutputFile(path.toString(), direct, false, null);
      }
      Draft draft = draftOf(destination(path));
      return new OutputFile(
          path.toString(), Channels.newOutputStream(draft.channel()), false, draft);
    } catch (IOException e) {
      throw InputException.of(path, e);
    }
  }

  /** Writes to a stream that stays open afterwards, such as standard output. */
  public static OutputFile borrowing(OutputStream stream, String name) {
    return new OutputFile(name, stream, true, null);
  }

  /** Returns the real path that writing to {@code path} creates or replaces. */
  public static Path destination(Path path) throws IOException {
    Path target = path.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(target); links++) {
      if (links == MOST_LINKS) {
        throw new FileSystemException(path.toString(), null, "too many levels of symbolic links");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    Path directory = target.getParent();
    return directory == null ? target : directory.toRealPath().resolve(target.getFileName());
  }

  // Such a name may lead to a regular file, but one that the shell opened and expects to keep.
  private static boolean isDescriptor(Path path) {
    return path.toAbsolutePath()
        .normalize()
        .toString()
        .matches("/dev/std(out|err)|/(dev|proc/[^/]+)/fd/\\d+");
  }

  private static Draft draftOf(Path target) throws IOException {
    if (Files.exists(target) && !Files.isWritable(target)) {
      throw new AccessDeniedException(target.toString());
    }
    int attempt = 0;
    while (true) {
      Path path =
          target.resolveSibling(
              ".ganglion-" + ProcessHandle.current().pid() + "-" + attempt + ".part");
      try {
        FileChannel channel =
            FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        path.toFile().deleteOnExit();
        return new Draft(path, channel, target);
      } catch (FileAlreadyExistsException taken) {
        attempt++;
      }
    }
  }

  @Override
  public void write(int value) {
    if (buffered == buffer.length) {
      flush();
    }
    buffer[buffered++] = (byte) value;
  }

  @Override
  public void write(byte[] bytes) {
    write(bytes, 0, bytes.length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      if (buffered == buffer.length) {
        flush();
      }
      int count = Math.min(length - done, buffer.length - buffered);
      System.arraycopy(bytes, offset + done, buffer, buffered, count);
      buffered += count;
      done += count;
    }
  }

  /** Writes text as UTF-8. */
  public void print(String text) {
    write(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Tells whether this is a regular file, whose start {@link #rewriteStart} can change. */
  public boolean isRewritable() {
    return draft != null;
  }

  /** Overwrites the first bytes, for a header whose counts are known only at the end. */
  public void rewriteStart(byte[] header) {
    if (draft == null) {
      throw new IllegalStateException(name + " is not a regular file");
    }
    flush();
    try {
      ByteBuffer bytes = ByteBuffer.wrap(header);
      while (bytes.hasRemaining()) {
        draft.channel().write(bytes, bytes.position());
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void flush() {
    if (buffered == 0) {
      return;
    }
    try {
      int count = buffered;
      buffered = 0;
      if (!readerLeft) {
        stream.write(buffer, 0, count);
        stream.flush();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Puts the finished file in place of the target, and closes it. */
  public void commit() {
    commitAs(draft == null ? name : draft.target().getFileName().toString());
  }

  /** Commits under another name in the target's directory, and leaves the target alone. */
  public void commitAs(String fileName) {
    flush();
    if (draft != null && !closed) {
      try {
        draft.channel().force(false);
        draft.channel().close();
        keepPermissions(draft);
        Path target = draft.target().resolveSibling(fileName);
        Files.move(draft.path(), target, StandardCopyOption.ATOMIC_MOVE);
        closed = true;
      } catch (IOException e) {
        throw failure(e);
      }
    }
    close();
  }

  private static void keepPermissions(Draft draft) throws IOException {
    var old = Files.getFileAttributeView(draft.target(), PosixFileAttributeView.class);
    if (old != null && Files.exists(draft.target())) {
      Files.setPosixFilePermissions(draft.path(), old.readAttributes().permissions());
    }
  }

  /** Discards a file that was not committed. A pipe or device keeps what was written so far. */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      if (draft == null) {
        flush();
      }
      if (!borrowed) {
        stream.close();
      }
      if (draft != null) {
        Files.deleteIfExists(draft.path());
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private RuntimeException failure(IOException cause) {
    readerLeft = draft == null && isPipe(cause);
    return readerLeft ? new OutputClosedException(cause) : InputException.of(name, cause);
  }

  // The system words its errors in the user's language, so the message alone does not settle it.
  private boolean isPipe(IOException cause) {
    if (String.valueOf(cause.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")) {
      return true;
    }
    try {
      Object mode = Files.getAttribute(Path.of(borrowed ? "/dev/stdout" : name), "unix:mode");
      return mode instanceof Integer bits && (bits & FILE_TYPE_MASK) == PIPE_TYPE;
    } catch (IOException | UnsupportedOperationException unknown) {
      return false;
    }
  }

  /** Returns the name by which the user knows this output. */
  @Override
  public String toString() {
    return name;
  }
}
