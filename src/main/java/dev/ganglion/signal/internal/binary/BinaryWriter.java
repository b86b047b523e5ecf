package dev.ganglion.signal.internal.binary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.signal.TableWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.LongFunction;

/** Writes floating-point rows after a header of fixed size that counts them. */
public final class BinaryWriter implements TableWriter {
  private static final long UNKNOWN = -1;
  private static final int NPY_HEADER_BYTES = 128;
  private static final int WAV_HEADER_BYTES = 58;
  private static final int MOST_WAV_CHANNELS = 16_383;
  private static final long STREAMED_WAV_BYTES = 0x7FFFF000L;
  private static final long UNCOUNTED = 0xFFFFFFFFL;
  private static final int RF64_SIZES_BYTES = 36;

  private final OutputFile file;
  private final LongFunction<byte[]> header;
  private final boolean doubles;

  private final byte[] encoded;

  private BinaryWriter(OutputFile file, int width, boolean doubles, LongFunction<byte[]> header) {
    this.file = file;
    this.header = header;
    this.doubles = doubles;
    encoded = new byte[width * (doubles ? Double.BYTES : Float.BYTES)];
    file.write(header.apply(UNKNOWN));
  }

  public static BinaryWriter npy(OutputFile file, int width) {
    if (!file.isRewritable()) {
      throw new InputException(file + ": .npy cannot go to a pipe, as its length comes first");
    }
    return new BinaryWriter(file, width, true, rows -> npyHeader(rows, width));
  }

  public static BinaryWriter wav(OutputFile file, int channels, int rate, long planned) {
    if (channels > MOST_WAV_CHANNELS || rate < 1) {
      throw new InputException(
          "%s: WAV cannot hold %s channels at %s Hz".formatted(file, channels, rate));
    }
    int frame = channels * Float.BYTES;
    boolean large = planned > (UNCOUNTED - WAV_HEADER_BYTES) / frame;
    long streamed = planned > STREAMED_WAV_BYTES / frame ? planned * frame : STREAMED_WAV_BYTES;
    return new BinaryWriter(
        file,
        channels,
        false,
        rows -> wavHeader(rows == UNKNOWN ? streamed : rows * frame, channels, rate, large));
  }

  private static byte[] npyHeader(long rows, int width) {
    ByteBuffer bytes = ByteBuffer.allocate(NPY_HEADER_BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(NpyRows.MAGIC.getBytes(ISO_8859_1)).put((byte) 1).put((byte) 0);
    bytes.putShort((short) (bytes.remaining() - Short.BYTES));
    String text = "{'descr': '<f8', 'fortran_order': False, 'shape': (%s, %s), }";
    bytes.put(text.formatted(rows, width).getBytes(ISO_8859_1));
    bytes.put((" ".repeat(bytes.remaining() - 1) + "\n").getBytes(ISO_8859_1));
    return bytes.array();
  }

  private static byte[] wavHeader(long size, int channels, int rate, boolean large) {
    int frame = channels * Float.BYTES;
    ByteBuffer bytes = ByteBuffer.allocate(WAV_HEADER_BYTES + (large ? RF64_SIZES_BYTES : 0));
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    long whole = size + bytes.capacity() - 8;
    boolean counted = !large && whole < UNCOUNTED;
    bytes.put((large ? "RF64" : "RIFF").getBytes(ISO_8859_1)).putInt(counted ? (int) whole : -1);
    bytes.put("WAVE".getBytes(ISO_8859_1));
    if (large) {
      bytes.put("ds64".getBytes(ISO_8859_1)).putInt(RF64_SIZES_BYTES - 8);
      bytes.putLong(whole).putLong(size).putLong(size / frame).putInt(0);
    }
    bytes.put("fmt ".getBytes(ISO_8859_1)).putInt(18);
    bytes.putShort((short) WavRows.FLOAT).putShort((short) channels);
    bytes.putInt(rate).putInt(rate * frame);
    bytes.putShort((short) frame).putShort((short) Float.SIZE).putShort((short) 0);
    bytes.put("fact".getBytes(ISO_8859_1)).putInt(4).putInt(counted ? (int) (size / frame) : -1);
    bytes.put("data".getBytes(ISO_8859_1)).putInt(counted ? (int) size : -1);
    return bytes.array();
  }

  @Override
  public void write(double[] row) {
    ByteBuffer buffer = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN);
    for (double value : row) {
      if (doubles) {
        buffer.putDouble(value);
      } else if (Float.isFinite((float) value)) {
        buffer.putFloat((float) value);
      } else {
        throw new InputException(file + ": the value " + value + " is too large for WAV");
      }
    }
    file.write(encoded);
  }

  @Override
  public void finish() {
    if (file.isRewritable()) {
      int headerBytes = header.apply(UNKNOWN).length;
      file.rewriteStart(header.apply(file.keepWholeRows(headerBytes, encoded.length)));
    }
  }
}
