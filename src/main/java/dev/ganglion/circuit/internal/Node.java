package dev.ganglion.circuit.internal;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A JSON value that knows where it was written, so that an error can say so. */
public record Node(Place place, Value value) {
  /** A file, a line and a JSON path. */
  public record Place(String file, int line, String path) {
    @Override
    public String toString() {
      return file + ":" + line + (path.isEmpty() ? "" : ": " + path);
    }
  }

  public sealed interface Value {}

  public record Members(Map<String, Node> byKey) implements Value {}

  public record Items(List<Node> inOrder) implements Value {}

  public record Text(String text) implements Value {}

  public record Numeral(double number) implements Value {}

  public record Flag(boolean set) implements Value {}

  public record Null() implements Value {}

  public InputException error(String cause) {
    return new InputException(place + ": " + cause);
  }

  public InputException unknown(String kind, String name, Collection<String> known) {
    return error("no " + kind + " \"" + name + "\"" + Suggestions.hint(name, known));
  }

  public InputException expected(String what) {
    String found = "null";
    if (value instanceof Members) {
      found = "an object";
    } else if (value instanceof Items) {
      found = "a list";
    } else if (value instanceof Text) {
      found = "text";
    } else if (value instanceof Numeral) {
      found = "a number";
    } else if (value instanceof Flag flag) {
      found = Boolean.toString(flag.set());
    }
    return error("expected " + what + " but found " + found);
  }

  public Map<String, Node> members() {
    if (value instanceof Members members) {
      return Collections.unmodifiableMap(members.byKey());
    }
    throw expected("an object");
  }

  /** The members of an optional section. */
  public Map<String, Node> members(String key) {
    Map<String, Node> section = find(key).map(Node::members).orElse(Map.of());
    Limits.check(this, section.size(), Limits.NAMED_PARTS, "entries in \"" + key + "\"");
    return section;
  }

  public List<Node> items() {
    if (value instanceof Items items) {
      return items.inOrder();
    }
    throw expected("a list");
  }

  /** The items of an optional list. */
  public List<Node> items(String key) {
    return find(key).map(Node::items).orElse(List.of());
  }

  public String text() {
    if (value instanceof Text text) {
      return text.text();
    }
    throw expected("text");
  }

  /** The text, which must be one of the choices. */
  public String choice(String kind, Collection<String> choices) {
    if (!choices.contains(text())) {
      throw unknown(kind, text(), choices);
    }
    return text();
  }

  public Optional<Node> find(String key) {
    return Optional.ofNullable(members().get(key));
  }

  public boolean has(String key) {
    return members().containsKey(key);
  }

  public Node get(String key) {
    return find(key).orElseThrow(() -> error("\"" + key + "\" is missing"));
  }

  /** The user's value of a setting. It is an error to leave out one whose default is null. */
  Optional<Node> setting(String name, Node fallback, String owner) {
    if (!has(name) && fallback.value() instanceof Null) {
      throw error(owner + " needs \"" + name + "\"");
    }
    return find(name);
  }

  /** An optional true or false. */
  Optional<Boolean> flag(String key) {
    return find(key)
        .map(
            node -> {
              if (node.value instanceof Flag flag) {
                return flag.set();
              }
              throw node.expected("true or false");
            });
  }

  /** Refuses each of the keys if the one that they go with is missing. */
  void needs(String needed, String... dependants) {
    for (String key : dependants) {
      if (has(key) && !has(needed)) {
        throw get(key).error("\"" + key + "\" goes with \"" + needed + "\"");
      }
    }
  }

  /** Refuses every other key. Any object may have a description. */
  public void allow(Collection<String> keys) {
    members()
        .forEach(
            (key, member) -> {
              if (key.equals("description")) {
                member.text();
              } else if (!keys.contains(key)) {
                throw member.error("unknown key \"" + key + "\"" + Suggestions.hint(key, keys));
              }
            });
  }

  public void allow(String... keys) {
    allow(List.of(keys));
  }

  public Node with(String key, Node member) {
    Map<String, Node> changed = new LinkedHashMap<>(members());
    changed.put(key, member);
    return new Node(place, new Members(changed));
  }

  public Node without(String key) {
    Map<String, Node> changed = new LinkedHashMap<>(members());
    changed.remove(key);
    return new Node(place, new Members(changed));
  }
}
