package dev.ganglion.circuit.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.ganglion.InputException;
import dev.ganglion.circuit.internal.Node.Place;
import dev.ganglion.expression.Expression.Constant;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads JSON into nodes that remember their lines, and writes them back. */
public final class JsonCodec {
  private static final int LINE_WIDTH = 90;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final String file;
  private final JsonParser parser;

  private JsonCodec(String file, JsonParser parser) {
    this.file = file;
    this.parser = parser;
  }

  public static Node read(Path file) {
    return parse(bytes(file), file.toString());
  }

  /** A whole file that belongs to a circuit, within the limit on size. */
  public static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) <= Limits.FILE_BYTES) {
        // A pipe reports no size, so the read is bounded too.
        byte[] bytes = in.readNBytes(Limits.FILE_BYTES);
        if (in.read() < 0) {
          return bytes;
        }
      }
      throw new InputException(file + ": the file is larger than the limit of 64 MB");
    } catch (IOException e) {
      throw InputException.of(file, e);
    }
  }

  /** Jackson tells UTF-8, UTF-16 and UTF-32 apart, with or without a byte-order mark. */
  public static Node parse(byte[] bytes, String file) {
    try (JsonParser parser = FACTORY.createParser(bytes)) {
      checkCount(bytes, file);
      return new JsonCodec(file, parser).document();
    } catch (IOException e) {
      throw InputException.of(file, e);
    }
  }

  /** Counts the values of a large file first, since their nodes would fill a small heap. */
  private static void checkCount(byte[] bytes, String file) throws IOException {
    if (bytes.length < 2 * Limits.JSON_VALUES) {
      return;
    }
    try (JsonParser parser = FACTORY.createParser(bytes)) {
      int values = 0;
      for (JsonToken token;
          values <= Limits.JSON_VALUES && (token = parser.nextToken()) != null; ) {
        values += token.isScalarValue() || token.isStructStart() ? 1 : 0;
      }
      Node last = new Node(new JsonCodec(file, parser).here(""), new Node.Null());
      Limits.check(last, values, Limits.JSON_VALUES, "values in one file");
    } catch (JsonProcessingException malformed) {
      // Reading the file says what is wrong with it, and where.
    }
  }

  private Node document() throws IOException {
    try {
      if (parser.nextToken() == null) {
        throw new InputException(file + ":1: the file is empty");
      }
      Node root = value("", 0);
      if (parser.nextToken() != null) {
        throw new InputException(here("") + ": there is more text after the closing bracket");
      }
      return root;
    } catch (JsonProcessingException e) {
      int line = parser.currentLocation().getLineNr();
      throw new InputException(file + ":" + line + ": not valid JSON: " + plainWords(e));
    }
  }

  private static String plainWords(JsonProcessingException error) {
    String message = error.getOriginalMessage();
    if (error instanceof JsonEOFException || message.startsWith("Unexpected end-of-input")) {
      return "the file ends before every bracket and quote is closed";
    }
    if (message.startsWith("Invalid UTF-8")) {
      return "the text is not UTF-8 or UTF-16; save the file as UTF-8";
    }
    // Jackson's endings name its own classes and switches, which a user cannot act on.
    return message.replaceAll("(?s)( \\(for \\w+ starting at|: enable `|, from `).*", "");
  }

  private Place here(String path) {
    return new Place(file, parser.currentTokenLocation().getLineNr(), path);
  }

  private Node value(String path, int depth) throws IOException {
    Place place = here(path);
    Node blank = new Node(place, new Node.Null());
    Limits.check(blank, depth, Limits.NESTING, "levels of nesting");

    return new Node(
        place,
        switch (parser.currentToken()) {
          case START_OBJECT -> members(path, depth);
          case START_ARRAY -> items(path, depth);
          case VALUE_STRING -> new Node.Text(parser.getText());
          case VALUE_TRUE, VALUE_FALSE -> new Node.Flag(parser.getBooleanValue());
          case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> {
            if (!Double.isFinite(parser.getDoubleValue())) {
              throw blank.error(parser.getText() + " is not a finite number");
            }
            yield new Node.Numeral(parser.getDoubleValue());
          }
          default -> blank.value();
        });
  }

  private Node.Members members(String path, int depth) throws IOException {
    Map<String, Node> members = new LinkedHashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      Limits.check(new Node(here(path), new Node.Null()), key.length(), 500, "letters in a key");
      parser.nextToken();
      Node member = value(path.isEmpty() ? key : path + "." + key, depth + 1);
      Node earlier = members.put(key, member);
      if (earlier != null) {
        throw member.error(
            "duplicate key \"" + key + "\" (first on line " + earlier.place().line() + ")");
      }
    }
    return new Node.Members(members);
  }

  private Node.Items items(String path, int depth) throws IOException {
    List<Node> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(value(path + "[" + items.size() + "]", depth + 1));
    }
    return new Node.Items(items);
  }

  /** Lays a document out as a person would: whatever fits on one line stays on one. */
  public static String write(Node root) {
    return write(root, "") + "\n";
  }

  private static String write(Node node, String indent) {
    String inner = indent + "  ";
    if (node.value() instanceof Node.Members members) {
      List<String> parts = new ArrayList<>();
      members.byKey().forEach((key, each) -> parts.add(quote(key) + ": " + write(each, inner)));
      return parts.isEmpty() ? "{}" : join("{ ", parts, " }", indent);
    }
    if (node.value() instanceof Node.Items items) {
      return join("[", items.inOrder().stream().map(i -> write(i, inner)).toList(), "]", indent);
    }
    if (node.value() instanceof Node.Text text) {
      return quote(text.text());
    }
    if (node.value() instanceof Node.Numeral numeral) {
      boolean negativeZero = Double.valueOf(numeral.number()).equals(-0.0);
      return negativeZero ? "-0.0" : new Constant(numeral.number()).toString();
    }
    return node.value() instanceof Node.Flag flag ? Boolean.toString(flag.set()) : "null";
  }

  private static String join(String open, List<String> parts, String close, String indent) {
    String line = open + String.join(", ", parts) + close;
    if (indent.length() + line.length() <= LINE_WIDTH && !line.contains("\n")) {
      return line;
    }
    return parts.stream()
        .map(part -> indent + "  " + part)
        .collect(Collectors.joining(",\n", open.strip() + "\n", "\n" + indent + close.strip()));
  }

  private static String quote(String text) {
    return "\"" + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + "\"";
  }
}
