package dev.ganglion.signal.internal.binary;

import static dev.ganglion.internal.Message.setting;

import dev.ganglion.signal.Missing;
import dev.ganglion.signal.internal.Bytes;
import dev.ganglion.signal.internal.ReadOptions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;

/** The frames of a WAV file, with whole numbers scaled to the range from -1 to 1. */
public final class WavRows extends BinaryRows {
  static final int FLOAT = 3;
  private static final int PCM = 1;
  private static final int A_LAW = 6;
  private static final int MU_LAW = 7;
  private static final int EXTENSIBLE = 0xFFFE;
  private static final int LONGEST_FORMAT = 4096;
  private static final long UNKNOWN = -1;

  // Writers that cannot go back to the header put a size near 2^31 or 2^32 in it.
  private static final long LEAST_PLACEHOLDER = 0x7FFF0000L;

  private final long frames;

  public WavRows(Bytes bytes, ReadOptions options) {
    super(bytes, options);
    audio = true;
    order = tag().equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    long fileSize = size() + 8;
    if (!tag().equals("WAVE")) {
      throw error("is a RIFF file but not WAV audio");
    }

    long longSize = 0;
    for (String chunk = tag(); !chunk.equals("data"); chunk = tag()) {
      long size = size();
      if (chunk.equals("fmt ")) {
        readFormat(body(chunk, size));
      } else if (chunk.equals("ds64")) {
        longSize = body(chunk, size).getLong(8);
      } else {
        bytes.discard(size);
      }
      if (size % 2 == 1 && bytes.peek(0) <= ' ') { // Some writers forget the padding.
        bytes.discard(1);
      }
    }
    if (row.length == 0) {
      throw error("has no \"fmt \" chunk before its samples");
    }
    long declared = size();
    boolean unknown = longSize <= 0 && isPlaceholder(declared, fileSize);
    frames = unknown ? UNKNOWN : (longSize > 0 ? longSize : declared) / rowBytes();
    Path file = bytes.file();
    if (file != null && !unknown && frames <= file.toFile().length() / rowBytes()) {
      length = OptionalLong.of(frames);
    }
  }

  private boolean isPlaceholder(long dataSize, long fileSize) {
    if (dataSize == 0) {
      return fileSize <= bytes.position() || fileSize >= LEAST_PLACEHOLDER;
    }
    Path file = bytes.file();
    return dataSize >= LEAST_PLACEHOLDER && (file == null || file.toFile().length() != fileSize);
  }

  private String tag() {
    return new String(bytes.take(4).array(), StandardCharsets.ISO_8859_1);
  }

  private long size() {
    return Integer.toUnsignedLong(bytes.take(4).order(order).getInt());
  }

  private ByteBuffer body(String chunk, long size) {
    if (size < 16 || size > LONGEST_FORMAT) {
      throw error("is damaged: its \"%s\" chunk claims %s bytes", chunk, size);
    }
    return bytes.take((int) size).order(order);
  }

  private void readFormat(ByteBuffer chunk) {
    int code = chunk.getChar(0);
    if (code == EXTENSIBLE && chunk.limit() >= 26) {
      // In a big-endian file, writers differ on where the code's one byte goes among these four.
      int field =
          chunk.getChar(24)
              | (chunk.limit() >= 28 && order == ByteOrder.BIG_ENDIAN ? chunk.getChar(26) : 0);
      code = order == ByteOrder.BIG_ENDIAN && (field & 0xFF) == 0 ? field >> 8 : field;
    }
    int channels = chunk.getChar(2);
    long rate = Integer.toUnsignedLong(chunk.getInt(4));
    int bits = chunk.getChar(14);
    type = type(code, bits);
    if (channels == 0 || rate == 0 || chunk.getChar(12) != type.bytes * channels) {
      throw error(
          "is damaged: it claims %s channels of %s bits at %s Hz in frames of %s bytes",
          channels, bits, rate, (int) chunk.getChar(12));
    }
    setWidth(channels);
    zero = type == SampleType.UINT8 ? 128 : 0;
    scale = code == FLOAT ? 1 : Math.scalb(2.0, code == PCM ? -8 * type.bytes : -16);
    countAt((double) rate);
  }

  private SampleType type(int code, int bits) {
    int size = (bits + 7) / 8;
    if (code == PCM && size >= 1 && size <= 4) {
      return List.of(SampleType.UINT8, SampleType.INT16, SampleType.INT24, SampleType.INT32)
          .get(size - 1);
    }
    if (code == FLOAT && (bits == 32 || bits == 64)) {
      return bits == 32 ? SampleType.FLOAT32 : SampleType.FLOAT64;
    }
    if ((code == A_LAW || code == MU_LAW) && bits == 8) {
      return code == A_LAW ? SampleType.A_LAW : SampleType.MU_LAW;
    }
    throw error(
        "is compressed or in an unknown WAV encoding (%s, %s bits);"
            + " convert it, as in: sox IN.wav -e signed -b 16 OUT.wav",
        code, bits);
  }

  @Override
  protected boolean next() {
    if (read != frames && readRow()) {
      return true;
    }
    if (read < frames) {
      String shortfall = "is cut short: it ends after " + read + " of " + frames + " samples";
      // A program that writes to a pipe can only estimate the length, so there it is no error.
      if (bytes.file() != null && options.missing == Missing.ERROR) {
        throw error("%s; %s takes those that are there", shortfall, setting("missing", "skip"));
      }
      notice(shortfall);
    }
    return false;
  }
}
