package dev.ganglion.signal.internal.table;

import dev.ganglion.InputException;
import dev.ganglion.internal.Message;
import dev.ganglion.signal.internal.Bytes;
import dev.ganglion.signal.internal.Cells;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lines of a text in any usual encoding and with any line end, each as soon as it is whole. */
public final class TextLines {
  public static final int LONGEST = 4_000_000;
  private static final Charset LEGACY = Charset.forName("windows-1252");
  private static final Pattern QUOTE_STARTS_CELL = Pattern.compile("(?:^|[,;\t|]) ?\"");

  /** A line and its number, from 1. */
  public record Line(long number, String text) {}

  final Bytes bytes;
  private final CharsetDecoder decoder;
  private final CharBuffer chars = CharBuffer.allocate(1 << 14).limit(0);
  private final StringBuilder partial = new StringBuilder();
  private long count;
  private boolean afterReturn;
  boolean guessedEncoding; // Some bytes were not UTF-8, and were read as Western European.

  public TextLines(Bytes bytes, @Nullable Charset encoding) {
    this.bytes = bytes;
    this.decoder = charset(bytes, encoding).newDecoder();
  }

  private static Charset charset(Bytes bytes, @Nullable Charset given) {
    if (bytes.startsWith("\u00ff\u00fe\0\0") || bytes.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    if (bytes.startsWith("\u00ff\u00fe") || bytes.startsWith("\u00fe\u00ff")) {
      return StandardCharsets.UTF_16;
    }
    if (given != null && !bytes.startsWith("\u00ef\u00bb\u00bf")) {
      return given;
    }
    if (bytes.peek(0) == 0) {
      return StandardCharsets.UTF_16BE;
    }
    return bytes.peek(1) == 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
  }

  InputException error(long line, String format, Object... values) {
    return Message.of("%s:%s: %s", bytes, line, Message.of(format, values)).error();
  }

  /** Tells whether the next line has yet to be written into the pipe. */
  boolean wouldWait() {
    boolean feedPending = afterReturn && chars.hasRemaining() && chars.charAt(0) == '\n';
    return chars.remaining() == (feedPending ? 1 : 0)
        && !bytes.buffer().hasRemaining()
        && bytes.wouldWait();
  }

  /** Returns the next row of a table, which goes on over a line break inside quotes. */
  public @Nullable Line nextRow() {
    String text = next();
    if (text == null) {
      return null;
    }
    long number = count;
    if (!hasOddQuotes(text) || Cells.isComment(text) || !QUOTE_STARTS_CELL.matcher(text).find()) {
      return new Line(number, text);
    }
    StringBuilder joined = new StringBuilder(text);
    do {
      text = next();
      if (text == null || joined.length() > LONGEST) {
        throw error(number, "a quote opens here and never closes");
      }
      joined.append('\n').append(text);
    } while (!hasOddQuotes(text));
    return new Line(number, joined.toString());
  }

  private static boolean hasOddQuotes(String text) {
    return text.indexOf('"') >= 0 && text.chars().filter(c -> c == '"').count() % 2 == 1;
  }

  @Nullable String next() {
    partial.setLength(0);
    while (chars.hasRemaining() || decode()) {
      char[] array = chars.array();
      int start = chars.position() + (afterReturn && array[chars.position()] == '\n' ? 1 : 0);
      int end = start;
      while (end < chars.limit() && array[end] != '\n' && array[end] != '\r') {
        end++;
      }
      boolean whole = end < chars.limit();
      afterReturn = whole && array[end] == '\r';
      chars.position(whole ? end + 1 : end);
      if (whole && partial.isEmpty()) {
        return counted(new String(array, start, end - start));
      }
      if (partial.append(array, start, end - start).length() > LONGEST) {
        throw error(
            count + 1,
            "the line is longer than %s characters; a table has one sample on each line",
            LONGEST);
      }
      if (whole) {
        return counted(partial.toString());
      }
    }
    return partial.isEmpty() ? null : counted(partial.toString());
  }

  private String counted(String line) {
    count++;
    return line.startsWith("\ufeff") ? line.substring(1) : line;
  }

  private boolean decode() {
    chars.clear();
    for (int needed = 1; chars.position() == 0; needed = bytes.buffer().remaining() + 1) {
      boolean last = !bytes.has(needed);
      ByteBuffer input = bytes.buffer();
      if (!input.hasRemaining()) {
        break;
      }
      CoderResult result = decoder.decode(input, chars, false);
      if (chars.position() == 0 && (result.isError() || last)) {
        decodeStrayByte(input);
      }
    }
    return chars.flip().hasRemaining();
  }

  // Digits are the same in every code page, so the guess can touch only names and labels.
  private void decodeStrayByte(ByteBuffer input) {
    if (!decoder.charset().equals(StandardCharsets.UTF_8)) {
      throw error(count + 1, "is not %s text, nor a WAV or .npy file", decoder.charset());
    }
    guessedEncoding = true;
    chars.put(new String(new byte[] {input.get()}, LEGACY));
  }
}
