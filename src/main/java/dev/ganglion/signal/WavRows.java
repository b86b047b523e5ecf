package dev.ganglion.signal;

import dev.ganglion.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** The frames of a WAV file, with whole numbers scaled to the range from -1 to 1. */
final class WavRows implements Rows {
  static final int FLOAT = 3;
  private static final int PCM = 1;
  private static final int A_LAW = 6;
  private static final int MU_LAW = 7;
  private static final int EXTENSIBLE = 0xFFFE;
  private static final int LONGEST_FORMAT = 4096;
  private static final long UNKNOWN = -1;

  // Writers that cannot go back to the header put a size near 2^31 or 2^32 in it.
  private static final long LEAST_PLACEHOLDER = 0x7FFF0000L;

  private record Format(SampleType type, int channels, long rate) {
    int frameBytes() {
      return type.bytes * channels;
    }
  }

  private final Bytes bytes;
  private final SignalReader options;
  private final ByteOrder order;
  private final Format format;
  private final long frames;
  private final double[] frame;
  private long read;

  WavRows(Bytes bytes, SignalReader options) {
    this.bytes = bytes;
    this.options = options;
    order = tag().equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    long fileSize = size() + 8;
    if (!tag().equals("WAVE")) {
      throw error("is a RIFF file but not WAV audio");
    }
    Format found = null;
    long longSize = 0;
    for (String chunk = tag(); !chunk.equals("data"); chunk = tag()) {
      long size = size();
      if (chunk.equals("fmt ")) {
        found = format(body(chunk, size));
      } else if (chunk.equals("ds64")) {
        longSize = body(chunk, size).getLong(8);
      } else {
        bytes.discard(size);
      }
      if (size % 2 == 1 && bytes.peek(0) <= ' ') { // Some writers forget the padding.
        bytes.discard(1);
      }
    }
    if (found == null) {
      throw error("has no \"fmt \" chunk before its samples");
    }
    format = found;
    frame = new double[format.channels()];
    long dataSize = longSize > 0 ? longSize : UNKNOWN;
    long declared = size();
    if (dataSize == UNKNOWN && !isPlaceholder(declared, fileSize)) {
      dataSize = declared;
    }
    frames = dataSize == UNKNOWN ? UNKNOWN : dataSize / format.frameBytes();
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
      throw error("is damaged: its \"" + chunk + "\" chunk claims " + size + " bytes");
    }
    return bytes.take((int) size).order(order);
  }

  private Format format(ByteBuffer chunk) {
    int code = chunk.getChar(0);
    if (code == EXTENSIBLE && chunk.limit() >= 26) {
      code = chunk.getChar(24);
    }
    int channels = chunk.getChar(2);
    long rate = Integer.toUnsignedLong(chunk.getInt(4));
    int bits = chunk.getChar(14);
    SampleType type = type(code, bits);
    if (channels == 0 || rate == 0 || chunk.getChar(12) != type.bytes * channels) {
      throw error(
          "is damaged: it claims %s channels of %s bits at %s Hz in frames of %s bytes"
              .formatted(channels, bits, rate, (int) chunk.getChar(12)));
    }
    return new Format(type, channels, rate);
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
        ("is compressed or in an unknown WAV encoding (%s, %s bits);"
                + " convert it, as in: sox IN.wav -e signed -b 16 OUT.wav")
            .formatted(code, bits));
  }

  @Override
  public boolean next() {
    if (read == frames) {
      return false;
    }
    if (!bytes.has(format.frameBytes())) {
      endEarly();
      return false;
    }
    ByteBuffer buffer = bytes.buffer().order(order);
    SampleType type = format.type();
    for (int channel = 0; channel < frame.length; channel++) {
      double value = type.read(buffer, buffer.position() + channel * type.bytes);
      frame[channel] =
          switch (type) {
            case UINT8 -> (value - 128) * 0x1p-7;
            case INT16, A_LAW, MU_LAW -> value * 0x1p-15;
            case INT24 -> value * 0x1p-23;
            case INT32 -> value * 0x1p-31;
            default -> value;
          };
    }
    buffer.position(buffer.position() + format.frameBytes());
    read++;
    return true;
  }

  // A program that writes to a pipe can only estimate the length, so there a shortfall is no error.
  private void endEarly() {
    if (frames == UNKNOWN) {
      return;
    }
    String shortfall = "is cut short: it ends after " + read + " of " + frames + " samples";
    if (bytes.file() != null && options.missing == Missing.ERROR) {
      throw error(shortfall + "; --missing skip takes those that are there");
    }
    options.notices.accept(name() + ": " + shortfall);
  }

  private InputException error(String cause) {
    return new InputException(name() + ": " + cause);
  }

  @Override
  public double number(int column) {
    return frame[column];
  }

  @Override
  public String name() {
    return bytes.toString();
  }

  @Override
  public List<Column> columns() {
    return Column.numbered(format.channels());
  }

  @Override
  public String place() {
    return name() + ": sample " + (read - 1);
  }

  @Override
  public boolean isAudio() {
    return true;
  }

  @Override
  public OptionalDouble sampleRate() {
    return OptionalDouble.of((double) format.rate());
  }

  @Override
  public OptionalLong length() {
    Path file = bytes.file();
    return file == null
            || frames == UNKNOWN
            || frames > file.toFile().length() / format.frameBytes()
        ? OptionalLong.empty()
        : OptionalLong.of(frames);
  }

  @Override
  public void close() {
    bytes.close();
  }
}
