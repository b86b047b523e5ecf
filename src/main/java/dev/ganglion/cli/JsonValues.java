package dev.ganglion.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.metrics.Curve;
import dev.ganglion.signal.Arma;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Measurements as JSON. A number that is not finite becomes null. */
final class JsonValues {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private JsonValues() {}

  static ObjectNode object() {
    return NODES.objectNode();
  }

  static JsonNode of(double value) {
    return Double.isFinite(value) ? NODES.numberNode(value) : NODES.nullNode();
  }

  static ArrayNode array(double... values) {
    return NODES.arrayNode().addAll(Arrays.stream(values).mapToObj(JsonValues::of).toList());
  }

  static ObjectNode of(Map<String, Double> values) {
    ObjectNode json = object();
    values.forEach((name, value) -> json.set(name, of(value)));
    return json;
  }

  static ObjectNode of(Curve curve) {
    double[] values = curve.values().stream().mapToDouble(Double::doubleValue).toArray();
    return object().put("step", curve.step()).set("values", array(values));
  }

  static ArrayNode of(List<Arma> processes) {
    ArrayNode json = NODES.arrayNode();
    for (Arma process : processes) {
      ObjectNode item = json.addObject();
      item.set("ar", array(process.ar()));
      item.set("poles", roots(process.poles()));
      if (process.ma().length > 0) {
        item.set("ma", array(process.ma()));
        item.set("zeros", roots(process.zeros()));
      }
    }
    return json;
  }

  /** Like {@code toString}, which would first spend a tenth of a second on an object mapper. */
  static String text(JsonNode json) {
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

  static ArrayNode roots(List<Arma.Root> roots) {
    return NODES
        .arrayNode()
        .addAll(roots.stream().map(r -> array(r.real(), r.imaginary())).toList());
  }
}
