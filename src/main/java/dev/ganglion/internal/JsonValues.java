package dev.ganglion.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Builds and prints the JSON that Ganglion writes. A number that is not finite becomes null. */
public final class JsonValues {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private JsonValues() {}

  /** An empty object. */
  public static ObjectNode object() {
    return NODES.objectNode();
  }

  /** A number, or null. */
  public static JsonNode of(double value) {
    return Double.isFinite(value) ? NODES.numberNode(value) : NODES.nullNode();
  }

  /** An object of numbers, in the map's order. */
  public static ObjectNode of(Map<String, Double> values) {
    ObjectNode json = object();
    values.forEach((name, value) -> json.set(name, of(value)));
    return json;
  }

  /** An array of numbers, which may be empty. */
  public static ArrayNode array(double... values) {
    return NODES.arrayNode().addAll(Arrays.stream(values).mapToObj(JsonValues::of).toList());
  }

  /** An array with an element for each item. */
  public static <T> ArrayNode array(List<T> items, Function<T, JsonNode> element) {
    return NODES.arrayNode().addAll(items.stream().map(element).toList());
  }

  /** Like {@code toString}, which would first spend a tenth of a second on an object mapper. */
  public static String text(JsonNode json) {
    StringWriter text = new StringWriter();
    try (JsonParser tokens = json.traverse();
        JsonGenerator generator = new JsonFactory().createGenerator(text)) {
      tokens.nextToken();
      generator.copyCurrentStructure(tokens);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString();
  }
}
