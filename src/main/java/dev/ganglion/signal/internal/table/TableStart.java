package dev.ganglion.signal.internal.table;

import dev.ganglion.InputException;
import dev.ganglion.internal.Message;
import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.ReadOptions;
import dev.ganglion.signal.internal.table.TextLines.Line;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lines of a table, of which the first are read ahead to find its layout. */
final class TableStart {
  private static final int ENOUGH_ROWS = 100;
  private static final int MOST_LINES = 10_000;
  private static final String NOT_A_TABLE = "is not a text table, a WAV file or a .npy file";
  private static final Pattern STARTS_WITH_WORD =
      Pattern.compile("[\"'@]? *(?!(?i:nan?|inf)\\b)\\p{L}");
  private static final Pattern TOKEN = Pattern.compile("[^,;|\\s\"]++");
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=[,;\t|]\"?");
  private static final Pattern JSON = Pattern.compile("[\\[{]+ ?($|\"[^\"]*\" ?:|-?\\d[^\\]]*,)");

  /** Every line read so far. */
  final List<Line> all = new ArrayList<>();

  /** The lines that are neither blank nor comments. */
  final List<Line> content = new ArrayList<>();

  /** Those with a number, and among them those that do not start with a word as remarks do. */
  private final List<Line> numeric = new ArrayList<>();

  private final List<Line> plain = new ArrayList<>();
  private final Deque<Line> ahead = new ArrayDeque<>();
  final TextLines lines;
  final ReadOptions options;
  private boolean toldOfWaiting;

  TableStart(TextLines lines, ReadOptions options) {
    this.lines = lines;
    this.options = options;
  }

  /** Reads ahead, but on a live pipe no further than it must to be sure of the layout. */
  TableLayout layout() {
    int skipped = 0;
    while (skipped < options.skip && lines.next() != null) {
      skipped++;
    }
    long characters = 0;
    while (plain.size() < ENOUGH_ROWS
        && numeric.size() < 10 * ENOUGH_ROWS
        && all.size() < MOST_LINES
        && characters < TextLines.LONGEST) {
      Line line = lines.nextRow();
      if (line == null) {
        break;
      }
      characters += line.text().length();
      add(line);
      if (!numeric.isEmpty() && lines.wouldWait() && isClear()) {
        break;
      }
    }
    return detect();
  }

  /** Hands out the rows from this line on. */
  void startAt(long first) {
    content.stream().filter(line -> line.number() >= first).forEach(ahead::add);
  }

  /** Returns the next line that is neither blank nor a comment. */
  @Nullable Line next() {
    return ahead.isEmpty() ? read() : ahead.remove();
  }

  /** Returns up to so many of the next lines, within limits and without waiting for a pipe. */
  List<Line> peek(int count) {
    long characters = 0;
    while (ahead.size() < Math.min(count, MOST_LINES)
        && characters < TextLines.LONGEST
        && !lines.wouldWait()) {
      Line line = read();
      if (line == null) {
        break;
      }
      characters += line.text().length();
      ahead.add(line);
    }
    return ahead.stream().limit(count).toList();
  }

  private @Nullable Line read() {
    Line line = lines.nextRow();
    while (line != null && !isContent(line)) {
      line = lines.nextRow();
    }
    return line;
  }

  private static boolean isContent(Line line) {
    return !Cells.trim(line.text()).isEmpty() && !Cells.isComment(line.text());
  }

  private void add(Line line) {
    String text = Cells.trim(line.text());
    if (all.isEmpty() && text.chars().filter(TableStart::isBinary).count() > 2) {
      throw lines.bytes.error(NOT_A_TABLE);
    }
    if (all.isEmpty() && JSON.matcher(text).lookingAt()) {
      throw lines.bytes.error("is JSON; save the signal as CSV, WAV or .npy");
    }
    all.add(line);
    if (!isContent(line) || SEPARATOR_LINE.matcher(text).matches()) {
      return;
    }
    content.add(line);
    if (TOKEN.matcher(text).results().anyMatch(token -> Numbers.isNumber(token.group()))) {
      numeric.add(line);
      if (!STARTS_WITH_WORD.matcher(text).lookingAt()) {
        plain.add(line);
      }
    }
  }

  private static boolean isBinary(int c) {
    return c < ' ' && c != '\t' && c != '\n' && c != '\u001b';
  }

  private boolean isClear() {
    try {
      TableLayout layout = detect();
      // An unnamed column too many may be time, which takes a few rows to tell.
      boolean surplus =
          layout.heading.width() == 0
              && options.columns.isEmpty()
              && options.width > 0
              && layout.width > options.width + (options.truth == null ? 0 : 1);
      return layout.shape.fewestCells > 0
          && (!surplus || numeric.size() >= ColumnKinds.FEWEST_TO_BE_EVEN);
    } catch (InputException ambiguous) {
      // More lines may settle it, but a writer that waits for each answer will send none.
      if (!toldOfWaiting) {
        toldOfWaiting = true;
        options.notices.accept(Message.of("%s (waiting for rows that may settle it)", ambiguous));
      }
      return false;
    }
  }

  private TableLayout detect() {
    if (content.isEmpty()) {
      throw lines.bytes.error("has no samples, only blank lines and comments");
    }
    if (content.stream().filter(line -> line.text().chars().anyMatch(TableStart::isBinary)).count()
        > Math.max(1, content.size() * 3 / 4)) {
      throw lines.bytes.error(NOT_A_TABLE);
    }
    // Titles come first and may hold numbers, so the later lines are the better evidence.
    List<Line> end = numeric.subList(Math.max(0, numeric.size() - 3), numeric.size());
    boolean endsPlainly = 2 * end.stream().filter(plain::contains).count() > end.size();
    List<Line> likely = endsPlainly ? plain : numeric.isEmpty() ? content : numeric;
    List<Line> body =
        likely.subList(Math.max(0, Math.min(likely.size() / 2, likely.size() - 3)), likely.size());
    return new TableLayout(this, body, Dialect.of(lines, content, body, options));
  }
}
