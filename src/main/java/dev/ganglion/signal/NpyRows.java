package dev.ganglion.signal;

import dev.ganglion.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a NumPy array of shape (samples,) or (samples, channels). */
final class NpyRows implements Rows {
  static final String MAGIC = "\u0093NUMPY";
  private static final int LONGEST_HEADER = 65_535;
  private static final int BLOCK_BYTES = 1 << 20;
  private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]: *['\"]([<>|=]?)([^'\"]*)");
  private static final Pattern BY_COLUMN =
      Pattern.compile("['\"]fortran_order['\"]: *(True|False)");
  private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]: *\\(([^)]{0,200})\\)");
  private static final Pattern ONE_OR_TWO_SIZES =
      Pattern.compile("(\\d{1,12})L?, *(?:(\\d{1,12})L?,? *)?");

  private final Bytes bytes;
  private final SampleType type;
  private final ByteOrder order;
  private final long length;
  private final double[] row;
  private final @Nullable ColumnMajor columnMajor;
  private long read;

  NpyRows(Bytes bytes) {
    this.bytes = bytes;
    String header = header();
    Matcher descr = TYPE.matcher(header);
    if (!descr.find()) {
      throw error("is a structured array, or damaged; save a plain array of numbers");
    }
    type = type(descr.group(2));
    order = descr.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    String shape = entry(SHAPE, header);
    Matcher sizes = ONE_OR_TWO_SIZES.matcher(shape);
    if (!sizes.matches()) {
      throw error("has shape (" + shape + "); a signal is (samples,) or (samples, channels)");
    }
    long rows = Long.parseLong(sizes.group(1));
    long columns = sizes.group(2) == null ? 1 : Long.parseLong(sizes.group(2));
    length = rows == 1 ? columns : rows; // A row vector is one channel.
    long width = rows == 1 ? 1 : columns;
    if (width < 1 || width > SignalReader.MOST_COLUMNS) {
      throw error(
          "has shape (%s), but a signal has 1 to %s channels; samples go in rows, so try array.T"
              .formatted(shape, SignalReader.MOST_COLUMNS));
    }
    row = new double[(int) width];
    columnMajor = entry(BY_COLUMN, header).equals("True") && width > 1 ? new ColumnMajor() : null;
  }

  private String header() {
    int version = bytes.take(8).get(6);
    if (version < 1 || version > 3) {
      throw error("is in version " + version + " of the .npy format; 1 to 3 are known");
    }
    ByteBuffer field = bytes.take(version == 1 ? 2 : 4).order(ByteOrder.LITTLE_ENDIAN);
    int size = version == 1 ? field.getChar() : field.getInt();
    if (size < 0 || size > LONGEST_HEADER) {
      throw error("is damaged: its header claims more than " + LONGEST_HEADER + " bytes");
    }
    return new String(bytes.take(size).array(), StandardCharsets.ISO_8859_1);
  }

  private String entry(Pattern pattern, String header) {
    Matcher matcher = pattern.matcher(header);
    if (!matcher.find()) {
      throw error("is damaged: its header lacks the shape or the order");
    }
    return matcher.group(1);
  }

  private SampleType type(String code) {
    return switch (code) {
      case "i1" -> SampleType.INT8;
      case "u1", "b1" -> SampleType.UINT8;
      case "i2" -> SampleType.INT16;
      case "u2" -> SampleType.UINT16;
      case "i4" -> SampleType.INT32;
      case "u4" -> SampleType.UINT32;
      case "i8" -> SampleType.INT64;
      case "u8" -> SampleType.UINT64;
      case "f2" -> SampleType.FLOAT16;
      case "f4" -> SampleType.FLOAT32;
      case "f8" -> SampleType.FLOAT64;
      default ->
          throw error("holds the type " + Cells.quoted(code) + "; save it as array.astype(float)");
    };
  }

  @Override
  public boolean next() {
    if (read == length) {
      return false;
    }
    if (columnMajor != null) {
      columnMajor.fillRow();
    } else if (bytes.has(row.length * type.bytes)) {
      ByteBuffer buffer = bytes.buffer().order(order);
      for (int column = 0; column < row.length; column++) {
        row[column] = type.read(buffer, buffer.position() + column * type.bytes);
      }
      buffer.position(buffer.position() + row.length * type.bytes);
    } else {
      throw cutShort();
    }
    read++;
    return true;
  }

  /** Fortran order, as pandas often gives it: read by blocks of rows, from all over the file. */
  private final class ColumnMajor {
    private final int blockRows = Math.max(1, BLOCK_BYTES / (row.length * type.bytes));
    private final ByteBuffer block =
        ByteBuffer.allocate(blockRows * row.length * type.bytes).order(order);
    private final FileChannel channel;
    private final long start;

    ColumnMajor() {
      try {
        Path file = bytes.file();
        if (file != null) {
          start = bytes.position();
          channel = FileChannel.open(file);
        } else {
          start = 0;
          channel =
              FileChannel.open(
                  Files.createTempFile("ganglion", ".npy"),
                  StandardOpenOption.READ,
                  StandardOpenOption.WRITE,
                  StandardOpenOption.DELETE_ON_CLOSE);
          channel.transferFrom(Channels.newChannel(bytes), 0, length * row.length * type.bytes);
        }
      } catch (IOException e) {
        throw InputException.of(name(), e);
      }
    }

    void fillRow() {
      int offset = (int) (read % blockRows);
      for (int column = 0; column < row.length; column++) {
        if (offset == 0) {
          load(column);
        }
        row[column] = type.read(block, (column * blockRows + offset) * type.bytes);
      }
    }

    private void load(int column) {
      int rows = (int) Math.min(blockRows, length - read);
      ByteBuffer part = block.slice(column * blockRows * type.bytes, rows * type.bytes);
      long position = start + (column * length + read) * type.bytes;
      try {
        while (part.hasRemaining()) {
          if (channel.read(part, position + part.position()) < 0) {
            throw cutShort();
          }
        }
      } catch (IOException e) {
        throw InputException.of(name(), e);
      }
    }
  }

  private InputException cutShort() {
    return error("is cut short: it ends before the " + length + " samples that it declares");
  }

  private InputException error(String cause) {
    return new InputException(name() + ": " + cause);
  }

  @Override
  public double number(int column) {
    return row[column];
  }

  @Override
  public String name() {
    return bytes.toString();
  }

  @Override
  public List<Column> columns() {
    return Column.numbered(row.length);
  }

  @Override
  public String place() {
    return name() + ": row " + (read - 1);
  }

  @Override
  public String namingHint() {
    return row.length > length ? " Samples go in rows, so the array may need array.T." : "";
  }

  @Override
  public OptionalLong length() {
    return OptionalLong.of(length);
  }

  @Override
  public void close() {
    try (bytes) {
      if (columnMajor != null) {
        columnMajor.channel.close();
      }
    } catch (IOException e) {
      throw InputException.of(name(), e);
    }
  }
}
