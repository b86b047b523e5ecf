package dev.ganglion.experiment.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.signal.Arma;
import java.util.List;

/** Autoregressive models as JSON. */
public final class ModelJson {
  private ModelJson() {}

  /** A process's coefficients and poles, and its zeros if it has any. */
  public static ObjectNode of(Arma process) {
    ObjectNode json = JsonValues.object();
    json.set("ar", JsonValues.array(process.ar()));
    json.set("poles", roots(process.poles()));
    if (process.ma().length > 0) {
      json.set("ma", JsonValues.array(process.ma()));
      json.set("zeros", roots(process.zeros()));
    }
    return json;
  }

  /** The real and the imaginary part of each root. */
  public static ArrayNode roots(List<Arma.Root> roots) {
    return JsonValues.array(roots, root -> JsonValues.array(root.real(), root.imaginary()));
  }
}
