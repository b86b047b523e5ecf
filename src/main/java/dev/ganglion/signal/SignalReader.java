package dev.ganglion.signal;

import dev.ganglion.internal.Message;
import dev.ganglion.signal.internal.Bytes;
import dev.ganglion.signal.internal.ReadOptions;
import dev.ganglion.signal.internal.RowSignal;
import dev.ganglion.signal.internal.Rows;
import dev.ganglion.signal.internal.binary.NpyRows;
import dev.ganglion.signal.internal.binary.WavRows;
import dev.ganglion.signal.internal.table.TableRows;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Opens text tables, WAV and NumPy files, which it tells apart by their content.
 *
 * <p>Every setting is optional: {@code new SignalReader().truth("state").open(path)}.
 */
public final class SignalReader {
  private static final Map<String, String> OTHER_FORMATS =
      Map.ofEntries(
          other("PK\u0003\u0004", "a zip archive, such as .xlsx or .npz"),
          other("\u00d0\u00cf\u0011\u00e0", "an Excel workbook"),
          other("fLaC", "FLAC audio"),
          other("OggS", "Ogg audio"),
          other("ID3\u0003", "MP3 audio"),
          other("ID3\u0004", "MP3 audio"),
          other("\u0089HDF", "an HDF5 file"),
          other("MATLAB 5.0", "a MATLAB file"),
          other("PAR1\u0015", "a Parquet file"),
          Map.entry("version https://git-lfs", "a Git LFS pointer; git lfs pull fetches the data"),
          Map.entry("/annex/objects/", "a git-annex pointer; git annex get fetches the data"),
          Map.entry("<!DOCTYPE html", "a web page; download the raw file that it shows"));

  private final ReadOptions options = new ReadOptions();
  private Runnable beforeWaiting = () -> {};

  /** Creates a reader that detects everything by itself. */
  public SignalReader() {}

  private static Map.Entry<String, String> other(String magic, String format) {
    return Map.entry(magic, format + "; save it as CSV, WAV or .npy");
  }

  /** Picks the channels, by name or by number from 1. The default is all that hold a signal. */
  public SignalReader columns(List<String> names) {
    options.columns = List.copyOf(names);
    return this;
  }

  /** Picks the column of true states, which may be numbers or text. */
  public SignalReader truth(@Nullable String column) {
    options.truth = column;
    return this;
  }

  /**
   * Reads states and no channels. Unless {@link #truth} names their column, it is the one with the
   * usual name, or else the only one that does not hold time.
   */
  public SignalReader statesOnly(String usualName) {
    options.usualTruth = usualName;
    return width(0);
  }

  /**
   * Picks the column that tells separate trials apart. The default is one with a name such as
   * "trial" or "sweep". See {@link SignalSource#trial}.
   *
   * @since 0.2
   */
  public SignalReader trials(@Nullable String column) {
    options.trials = column;
    return this;
  }

  /** Demands this many channels. Audio is mixed down to one. */
  public SignalReader width(int channels) {
    options.width = channels;
    return this;
  }

  /** Says how to bridge missing values. */
  public SignalReader missing(Missing policy) {
    options.missing = policy;
    return this;
  }

  /** Passes over the first lines of a table. */
  public SignalReader skip(int lines) {
    options.skip = lines;
    return this;
  }

  /** Says whether a table's first row holds the names of its columns. */
  public SignalReader header(boolean present) {
    options.header = present;
    return this;
  }

  /** Sets what separates a table's columns. A space stands for any run of spaces and tabs. */
  public SignalReader separator(char character) {
    options.separator = character;
    return this;
  }

  /** Sets a table's decimal mark, a point or a comma. */
  public SignalReader decimal(char mark) {
    options.decimal = mark;
    return this;
  }

  /** Sets the encoding of a table that has no byte-order mark. */
  public SignalReader encoding(Charset charset) {
    options.encoding = charset;
    return this;
  }

  /** Sets the samples per second, in place of what the file says. */
  public SignalReader sampleRate(double hertz) {
    options.sampleRate = hertz;
    return this;
  }

  /** Receives a sentence for each thing that the reader passed over or bridged. */
  public SignalReader notices(Consumer<String> listener) {
    return messages(notice -> listener.accept(notice.toString()));
  }

  /**
   * Receives the notices before their settings are named.
   *
   * @hidden
   */
  public SignalReader messages(Consumer<Message> listener) {
    options.notices = listener;
    return this;
  }

  /** Runs an action whenever a pipe has nothing to give: the moment to flush results. */
  public SignalReader beforeWaiting(Runnable action) {
    beforeWaiting = action;
    return this;
  }

  /** Opens a file or a named pipe. */
  public SignalSource open(Path file) {
    return open(Bytes.of(file, beforeWaiting));
  }

  /** Reads from a stream, which errors call by the given name. */
  public SignalSource open(InputStream stream, String name) {
    return open(new Bytes(stream, name, null, beforeWaiting));
  }

  private SignalSource open(Bytes raw) {
    try {
      return new RowSignal(rows(raw, options));
    } catch (RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  /**
   * Opens the rows of a file in any format.
   *
   * @hidden
   */
  public static Rows rows(Bytes raw, ReadOptions options) {
    Bytes bytes = raw.startsWith("\u001f\u008b") ? raw.gunzipped() : raw;
    if (bytes.peek(0) < 0) {
      throw bytes.error("is empty: there are no samples");
    }
    for (Map.Entry<String, String> format : OTHER_FORMATS.entrySet()) {
      if (bytes.startsWith(format.getKey())) {
        throw bytes.error("is %s", format.getValue());
      }
    }
    if (bytes.startsWith("RIFF") || bytes.startsWith("RIFX") || bytes.startsWith("RF64")) {
      return new WavRows(bytes, options);
    }
    return bytes.startsWith(NpyRows.MAGIC)
        ? new NpyRows(bytes, options)
        : new TableRows(bytes, options);
  }
}
