package dev.ganglion.signal.internal;

import dev.ganglion.internal.Message;
import dev.ganglion.signal.Missing;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link dev.ganglion.signal.SignalReader}, which describes each. */
public final class ReadOptions {
  static final int ANY_WIDTH = -1;

  public List<String> columns = List.of();
  public @Nullable String truth;
  public @Nullable String trials;
  public String usualTruth = "";
  public int width = ANY_WIDTH;
  public Missing missing = Missing.ERROR;
  public int skip;
  public @Nullable Boolean header;
  public char separator;
  public char decimal;
  public @Nullable Charset encoding;
  public double sampleRate;
  public boolean matrix;
  public Consumer<Message> notices = notice -> {};

  /** Tells whether the user asked for a column of this name. */
  public boolean asksFor(String name) {
    String key = Cells.key(name);
    return (truth != null && Cells.key(truth).equals(key))
        || columns.stream().map(Cells::key).anyMatch(key::equals);
  }
}
