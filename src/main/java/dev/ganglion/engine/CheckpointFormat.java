package dev.ganglion.engine;

import dev.ganglion.InputException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * A checkpoint's bytes: a magic line, the version, a deflated body of named lists, and a CRC-32 of
 * all that. Entries go by name, so the format does not depend on how the engine lays memory out.
 */
final class CheckpointFormat {
  private static final byte[] MAGIC = "Ganglion checkpoint\n".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION = 1;
  private static final int MOST_TEXT_BYTES = 1 << 28;
  private static final long MOST_VALUES = 1_000_000_000;

  private CheckpointFormat() {}

  static void write(Checkpoint checkpoint, OutputStream out) throws IOException {
    CheckedOutputStream checked = new CheckedOutputStream(out, new CRC32());
    checked.write(MAGIC);
    new DataOutputStream(checked).writeInt(VERSION);
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      DeflaterOutputStream deflated = new DeflaterOutputStream(checked, deflater, 1 << 16);
      DataOutputStream body = new DataOutputStream(new BufferedOutputStream(deflated));
      writeText(body, checkpoint.circuitJson);
      body.writeLong(checkpoint.seed());
      body.writeLong(checkpoint.steps());
      body.writeInt(checkpoint.entries.size());
      for (Map.Entry<String, long[]> entry : checkpoint.entries.entrySet()) {
        writeText(body, entry.getKey());
        body.writeInt(entry.getValue().length);
        for (long value : entry.getValue()) {
          body.writeLong(value);
        }
      }
      body.flush();
      deflated.finish();
    } finally {
      deflater.end();
    }
    new DataOutputStream(out).writeInt((int) checked.getChecksum().getValue());
    out.flush();
  }

  static Checkpoint read(Path file) throws IOException {
    byte[] rest;
    try (InputStream in = Files.newInputStream(file)) {
      if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
        throw new InputException(file + ": not a Ganglion checkpoint, or its start is damaged");
      }
      rest = in.readAllBytes();
    }
    int end = rest.length - Integer.BYTES;
    CRC32 sum = new CRC32();
    sum.update(MAGIC);
    sum.update(rest, 0, Math.max(end, 0));
    if (end < Integer.BYTES || ByteBuffer.wrap(rest).getInt(end) != (int) sum.getValue()) {
      throw new InputException(file + ": the checkpoint is damaged or cut short (wrong checksum)");
    }
    int version = ByteBuffer.wrap(rest).getInt();
    if (version != VERSION) {
      throw new InputException(
          file + ": the checkpoint has format " + version + "; this release reads " + VERSION);
    }
    InputStream deflated = new ByteArrayInputStream(rest, Integer.BYTES, end - Integer.BYTES);
    try (DataInputStream body =
        new DataInputStream(new BufferedInputStream(new InflaterInputStream(deflated)))) {
      return body(body, file.toString());
    } catch (IOException e) {
      throw new InputException(file + ": the checkpoint is damaged: its contents are incomplete");
    }
  }

  private static Checkpoint body(DataInputStream in, String source) throws IOException {
    String circuit = readText(in);
    long seed = in.readLong();
    long steps = in.readLong();
    Map<String, long[]> entries = new LinkedHashMap<>();
    long total = 0;
    for (int count = in.readInt(); count > 0; count--) {
      String name = readText(in);
      int length = in.readInt();
      total += length;
      if (length < 0 || total > MOST_VALUES || steps < 0) {
        throw new EOFException();
      }
      entries.put(name, readValues(in, length));
    }
    return new Checkpoint(source, circuit, seed, steps, entries);
  }

  /** Memory grows with the values that are really there, not with the length that is claimed. */
  private static long[] readValues(DataInputStream in, int length) throws IOException {
    long[] values = new long[Math.min(length, 1 << 12)];
    for (int k = 0; k < length; k++) {
      if (k == values.length) {
        values = Arrays.copyOf(values, (int) Math.min(length, 2L * k));
      }
      values[k] = in.readLong();
    }
    return values;
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static String readText(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > MOST_TEXT_BYTES) {
      throw new EOFException();
    }
    return new String(in.readNBytes(length), StandardCharsets.UTF_8);
  }
}
