package dev.ganglion.experiment;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.ganglion.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A results file that is open for appending, a line at a time, by this process alone. */
final class SweepFile implements AutoCloseable {
  private final Path path;
  private final FileChannel channel;
  private SweepLog log;

  private SweepFile(Path path, SweepHeader header) throws IOException {
    this.path = path;
    channel = FileChannel.open(path, CREATE, READ, WRITE);
    log = new SweepLog(header);
  }

  /** Starts the file, or continues it if it holds the same sweep. Any other file is refused. */
  static SweepFile open(Path path, SweepHeader header, int planned) {
    if (path.toString().equals("-") || (Files.exists(path) && !Files.isRegularFile(path))) {
      throw new InputException(path + ": the results need a regular file, which can be read back");
    }
    try {
      SweepFile file = new SweepFile(path, header);
      try {
        file.resume(planned);
        return file;
      } catch (IOException | RuntimeException e) {
        file.close();
        throw e;
      }
    } catch (IOException e) {
      throw InputException.of(path, e);
    }
  }

  SweepLog log() {
    return log;
  }

  void append(SweepLog.Entry entry) {
    try {
      write(entry.line());
    } catch (IOException e) {
      throw InputException.of(path, e);
    }
    log.add(entry, path);
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw InputException.of(path, e);
    }
  }

  private void resume(int planned) throws IOException {
    if (isInUse()) {
      throw new InputException(
          path + ": another sweep is writing to it; give each shard its own file");
    }
    SweepHeader header = log.header();
    byte[] held = Channels.newInputStream(channel).readAllBytes();
    byte[] first = header.line().getBytes(StandardCharsets.UTF_8);
    if (held.length <= first.length && Arrays.equals(held, Arrays.copyOf(first, held.length))) {
      channel.truncate(0);
      write(header.line());
    } else {
      int whole = held.length;
      while (whole > 0 && held[whole - 1] != '\n') {
        whole--;
      }
      log = SweepLog.parse(Arrays.copyOf(held, whole), path);
      header.requireSame(log.header(), path);
      channel.truncate(whole);
    }
    if (log.plan(planned)) {
      write("{\"planned\":" + planned + "}");
    }
  }

  private boolean isInUse() {
    try {
      return channel.tryLock() == null;
    } catch (OverlappingFileLockException e) {
      return true;
    } catch (IOException unsupported) {
      return false; // Some cluster file systems have no locks.
    }
  }

  private void write(String line) throws IOException {
    ByteBuffer bytes = StandardCharsets.UTF_8.encode(line + "\n");
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }
}
