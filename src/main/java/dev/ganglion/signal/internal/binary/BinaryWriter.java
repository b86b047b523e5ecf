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

  private final OutputFile file;
  private final LongFunction<byte[]> header;
  private final boolean doubles;

  private final byte[] encoded;
  private long rows;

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

  public static BinaryWriter wav(OutputFile file, int channels, int rate) {
    if (channels > MOST_WAV_CHANNELS || rate < 1) {
      throw new InputException(
          "%s: WAV cannot hold %s channels at %s Hz".formatted(file, channels, rate));
    }
    return new BinaryWriter(file, channels, false, rows -> wavHeader(rows, channels, rate));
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

  private static byte[] wavHeader(long rows, int channels, int rate) {
    int frame = channels * Float.BYTES;
    long size = rows == UNKNOWN ? STREAMED_WAV_BYTES : Math.min(rows * frame, STREAMED_WAV_BYTES);
    ByteBuffer bytes = ByteBuffer.allocate(WAV_HEADER_BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    bytes.put("RIFF".getBytes(ISO_8859_1)).putInt((int) size + WAV_HEADER_BYTES - 8);
    bytes.put("WAVEfmt ".getBytes(ISO_8859_1)).putInt(18);
    bytes.putShort((short) WavRows.FLOAT).putShort((short) channels);
    bytes.putInt(rate).putInt(rate * frame);
    bytes.putShort((short) frame).putShort((short) Float.SIZE).putShort((short) 0);
    bytes.put("fact".getBytes(ISO_8859_1)).putInt(4).putInt((int) (size / frame));
    bytes.put("data".getBytes(ISO_8859_1)).putInt((int) size);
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
    rows++;
  }

  @Override
  public void finish() {
    if (file.isRewritable()) {
      file.rewriteStart(header.apply(rows));
    }
  }
}
