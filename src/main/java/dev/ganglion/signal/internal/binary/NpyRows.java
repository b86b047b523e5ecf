package dev.ganglion.signal.internal.binary;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.ganglion.InputException;
import dev.ganglion.internal.Message;
import dev.ganglion.signal.internal.Bytes;
import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.ReadOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of a NumPy array of shape (samples,) or (samples, channels). */
public final class NpyRows extends BinaryRows {
  public static final String MAGIC = "\u0093NUMPY";
  private static final int LONGEST_HEADER = 65_535;
  private static final int BLOCK_BYTES = 1 << 20;
  private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]: *['\"]([<>|=]?)([^'\"]*)");
  private static final Pattern BY_COLUMN =
      Pattern.compile("['\"]fortran_order['\"]: *(True|False)");
  private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]: *\\(([^)]{0,200})\\)");
  private static final Pattern ONE_OR_TWO_SIZES =
      Pattern.compile("(\\d{1,12})L?, *(?:(\\d{1,12})L?,? *)?");

  private final long samples;
  private final @Nullable ColumnMajor columnMajor;

  public NpyRows(Bytes bytes, ReadOptions options) {
    super(bytes, options);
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
      throw error("has shape (%s); a signal is (samples,) or (samples, channels)", shape);
    }
    long rows = Long.parseLong(sizes.group(1));
    long columns = sizes.group(2) == null ? 1 : Long.parseLong(sizes.group(2));
    boolean rowVector = rows == 1 && !options.matrix; // As a signal, it is one channel.
    samples = rowVector ? columns : rows;
    length = OptionalLong.of(samples);
    long width = rowVector ? 1 : columns;
    if (width < 1 || width > MOST_COLUMNS) {
      throw error(
          "has shape (%s), but a signal has 1 to %s channels; samples go in rows, so try array.T",
          shape, MOST_COLUMNS);
    }
    setWidth((int) width);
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
    return Stream.of(SampleType.values())
        .filter(known -> code.replace("b1", "u1").equals(known.letter + "" + known.bytes))
        .findAny()
        .orElseThrow(
            () -> error("holds the type %s; save it as array.astype(float)", Cells.quoted(code)));
  }

  @Override
  protected boolean next() {
    if (read == samples) {
      return false;
    }
    if (columnMajor != null) {
      columnMajor.fillRow();
      read++;
    } else if (!readRow()) {
      throw cutShort();
    }
    return true;
  }

  /** Fortran order, as pandas often gives it: read by blocks of rows, from all over the file. */
  private final class ColumnMajor {
    private final int blockRows = Math.max(1, BLOCK_BYTES / rowBytes());
    private final ByteBuffer block = ByteBuffer.allocate(blockRows * rowBytes()).order(order);
    private final FileChannel channel;
    private final long start;

    ColumnMajor() {
      Path file = bytes.file();
      start = file == null ? 0 : bytes.position();
      try {
        channel =
            file != null
                ? FileChannel.open(file)
                : FileChannel.open(
                    Files.createTempFile("ganglion", ".npy"), READ, WRITE, DELETE_ON_CLOSE);
        if (file == null) {
          channel.transferFrom(Channels.newChannel(bytes), 0, samples * rowBytes());
        }
      } catch (IOException e) {
        throw InputException.of(bytes, e);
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
      int rows = (int) Math.min(blockRows, samples - read);
      ByteBuffer part = block.slice(column * blockRows * type.bytes, rows * type.bytes);
      long position = start + (column * samples + read) * type.bytes;
      try {
        while (part.hasRemaining()) {
          if (channel.read(part, position + part.position()) < 0) {
            throw cutShort();
          }
        }
      } catch (IOException e) {
        throw InputException.of(bytes, e);
      }
    }
  }

  private InputException cutShort() {
    return error("is cut short: it ends before the " + samples + " samples that it declares");
  }

  @Override
  protected Message namingHint() {
    return Message.of(
        row.length > samples ? " Samples go in rows, so the array may need array.T." : "");
  }

  @Override
  public void close() {
    try (bytes) {
      if (columnMajor != null) {
        columnMajor.channel.close();
      }
    } catch (IOException e) {
      throw InputException.of(bytes, e);
    }
  }
}
