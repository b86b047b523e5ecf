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
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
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
  private static final int STICKY_BIT = 0x200;

  private record Draft(Path path, FileChannel channel, Path target) {}

  private final String name;
  private final OutputStream stream;
  private final boolean borrowed;
  private final @Nullable Draft draft;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int buffered;
  private boolean closed;

  private boolean failed;
  private boolean endsWhole = true;
  private Consumer<RuntimeException> onFailure =
      failure -> {
        throw failure;
      };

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
    boolean replaces = Files.exists(target);
    if (replaces && !Files.isWritable(target)) {
      throw new AccessDeniedException(target.toString());
    }
    boolean inherits =
        replaces && target.getFileSystem().supportedFileAttributeViews().contains("unix");
    FileAttribute<?>[] ownerOnly = {
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
    };
    for (int attempt = 0; ; attempt++) {
      Path path =
          target.resolveSibling(
              ".ganglion-" + ProcessHandle.current().pid() + "-" + attempt + ".part");
      FileChannel channel;
      try {
        channel =
            FileChannel.open(
                path,
                Set.of(
                    StandardOpenOption.CREATE_NEW,
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE),
                inherits ? ownerOnly : new FileAttribute<?>[0]);
      } catch (FileAlreadyExistsException taken) {
        continue;
      }
      path.toFile().deleteOnExit();
      try {
        if (inherits) {
          inherit(path, target);
        }
        return new Draft(path, channel, target);
      } catch (IOException e) {
        channel.close();
        Files.delete(path);
        throw e;
      }
    }
  }

  /** Gives an empty draft its target's mode, and its group and owner where that is allowed. */
  private static void inherit(Path draft, Path target) throws IOException {
    Object user = Files.getAttribute(draft, "unix:uid");
    Path directory = target.resolveSibling(".");
    boolean sticky = ((int) Files.getAttribute(directory, "unix:mode") & STICKY_BIT) != 0;
    List<Object> allowed =
        List.of(
            0, Files.getAttribute(directory, "unix:uid"), Files.getAttribute(target, "unix:uid"));
    if (sticky && !allowed.contains(user)) {
      String reason =
          "belongs to another user, and in this directory only its owner may replace it";
      throw new FileSystemException(target.toString(), null, reason);
    }
    for (String attribute : List.of("unix:gid", "posix:permissions", "unix:uid")) {
      try {
        Files.setAttribute(draft, attribute, Files.getAttribute(target, attribute));
      } catch (FileSystemException notAllowed) {
        // Only root may give a file away, and some file systems have no modes.
      }
    }
  }

  /**
   * Hands the first failed write to a listener instead of throwing it. Later writes are dropped.
   *
   * @hidden
   */
  public void onFailure(Consumer<RuntimeException> listener) {
    onFailure = listener;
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

  /**
   * Cuts off the row in which a failed write ended, and returns the number of rows that are left.
   *
   * @hidden
   */
  public long keepWholeRows(int headerBytes, int rowBytes) {
    flush();
    long rows = Math.max(0, size() - headerBytes) / rowBytes;
    cutTo(rows == 0 ? 0 : headerBytes + rows * rowBytes);
    return rows;
  }

  /**
   * Cuts off the line in which a failed write ended.
   *
   * @hidden
   */
  public void keepWholeLines() {
    flush();
    if (draft == null || !failed) {
      return;
    }
    ByteBuffer last = ByteBuffer.allocate(1);
    long end = size();
    try {
      while (end > 0 && draft.channel().read(last.clear(), end - 1) == 1 && last.get(0) != '\n') {
        end--;
      }
    } catch (IOException e) {
      throw failure(e);
    }
    cutTo(end);
  }

  private void cutTo(long size) {
    try {
      if (draft != null && failed) {
        draft.channel().truncate(size);
        endsWhole = size > 0;
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private long size() {
    try {
      return draft == null ? 0 : draft.channel().size();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /**
   * Tells whether a draft holds something that opens, be it after a failed write.
   *
   * @hidden
   */
  public boolean isWorthKeeping() {
    return !closed && endsWhole && size() > 0;
  }

  /** Overwrites the first bytes, for a header whose counts are known only at the end. */
  public void rewriteStart(byte[] header) {
    if (draft == null) {
      throw new IllegalStateException(name + " is not a regular file");
    }
    flush();
    try {
      ByteBuffer bytes = ByteBuffer.wrap(header);
      while (endsWhole && bytes.hasRemaining()) {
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
      if (!failed) {
        stream.write(buffer, 0, count);
        stream.flush();
      }
    } catch (IOException e) {
      failed = true;
      endsWhole = false;
      onFailure.accept(failure(e));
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
      if (!endsWhole) {
        throw new InputException(name + ": was not written whole");
      }
      try {
        if (draft.channel().isOpen()) {
          draft.channel().force(false);
          draft.channel().close();
        }
        Path target = draft.target().resolveSibling(fileName);
        Files.move(draft.path(), target, StandardCopyOption.ATOMIC_MOVE);
        closed = true;
      } catch (IOException e) {
        throw failure(e);
      }
    }
    close();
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
    boolean readerLeft = draft == null && isPipe(cause);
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
