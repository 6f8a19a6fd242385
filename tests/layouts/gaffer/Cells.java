import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import uk.gov.gchq.gaffer.accumulostore.key.AccumuloElementConverter;
import uk.gov.gchq.gaffer.accumulostore.key.core.impl.byteEntity.ByteEntityAccumuloElementConverter;
import uk.gov.gchq.gaffer.accumulostore.key.core.impl.classic.ClassicAccumuloElementConverter;
import uk.gov.gchq.gaffer.accumulostore.utils.IteratorSettingBuilder;
import uk.gov.gchq.gaffer.data.element.Edge;
import uk.gov.gchq.gaffer.data.element.Element;
import uk.gov.gchq.gaffer.data.element.Entity;
import uk.gov.gchq.gaffer.jsonserialisation.JSONSerialiser;
import uk.gov.gchq.gaffer.store.schema.Schema;
import uk.gov.gchq.gaffer.store.schema.SchemaOptimiser;

/**
 * Writes the JSON files beside it: seeded edges, and the cells and iterator options that Gaffer's
 * own library makes of them. From this directory:
 *
 * <pre>
 * mvn dependency:copy-dependencies
 * java -cp 'target/dependency/*' Cells.java
 * </pre>
 */
public final class Cells {
  private static final List<Object> NAMES =
      List.of("a", "ab", "a\0", "a\0b", "\1", "\1\1", "a\1\2", "a\2", "\0\2", "", "é", "日本", "a b|c", "10", "9");
  private static final List<Object> NUMBERS =
      List.of(0L, 1L, -1L, 256L, 257L, 65_536L, -300L, 48L, Long.MAX_VALUE, Long.MIN_VALUE);

  public static void main(String[] arguments) throws Exception {
    String schema = Files.readString(Path.of("schema.json"));
    write("byteEntity", schema, NAMES);
    write("classic", schema, NAMES);
    write("byteEntity-numbers", schema.replaceFirst("java.lang.String", "java.lang.Long"), NUMBERS);
  }

  private static void write(String name, String json, List<Object> vertices) throws Exception {
    Schema schema = new SchemaOptimiser().optimise(Schema.fromJson(json.getBytes(StandardCharsets.UTF_8)), true);
    AccumuloElementConverter converter =
        name.equals("classic") ? new ClassicAccumuloElementConverter(schema) : new ByteEntityAccumuloElementConverter(schema);
    List<Object> edges = new ArrayList<>();
    List<Object> cells = new ArrayList<>();
    for (Element element : elements(vertices)) {
      var keys = converter.getKeysFromElement(element);
      Value value = converter.getValueFromElement(element);
      Stream.of(keys.getFirst(), keys.getSecond()).filter(key -> key != null).forEach(key -> cells.add(cell(key, value)));
      if (element instanceof Edge edge) {
        Map<String, Object> properties = new TreeMap<>(edge.getProperties());
        properties.computeIfPresent("day", (key, day) -> ((Date) day).getTime());
        properties.keySet().removeAll(List.of("note", "object"));
        edges.add(List.of(edge.getGroup(), "" + edge.getSource(), "" + edge.getDestination(), edge.isDirected(), properties));
      }
    }
    IteratorSetting setting = new IteratorSettingBuilder(new IteratorSetting(10, "Aggregator", "none")).schema(schema).keyConverter(converter).build();
    Map<String, Object> whole = new TreeMap<>(Map.of("options", setting.getOptions(), "edges", edges, "cells", cells));
    Files.write(Path.of(name + ".json"), JSONSerialiser.serialise(whole));
  }

  private static List<Element> elements(List<Object> vertices) {
    Random random = new Random(0);
    List<Element> elements = new ArrayList<>();
    vertices.forEach(vertex -> elements.add(new Entity.Builder().group("person").vertex(vertex).property("count", 7L).build()));
    for (int i = 0; i < 90; i++) {
      Object source = vertices.get(random.nextInt(vertices.size()));
      Object target = i % 10 == 0 ? source : vertices.get(random.nextInt(vertices.size()));
      Edge.Builder edge = new Edge.Builder().source(source).dest(target).directed(i % 4 != 0);
      edge.property("count", random.nextInt(600) - 100L).property("day", new Date(86_400_000L * (20_000 + i)));
      if (i % 3 == 0) {
        edge.group("calls").property("small", (long) random.nextInt(400)).property("tries", random.nextInt(9) - 4);
        edge.property("share", random.nextInt(17) / 4f - 2).property("answered", random.nextBoolean());
      } else {
        edge.group("pays").property("note", "n".repeat(i % 7 == 0 ? 300 : i % 2)).property("object", new StringBuilder("x"));
        edge.property("amount", i % 5 == 0 ? null : random.nextInt(800) / 8.0 - 20).property("visibility", i % 11 == 0 ? "red" : "");
      }
      elements.add(edge.build());
    }
    return elements;
  }

  private static List<Object> cell(Key key, Value value) {
    List<Object> parts = new ArrayList<>();
    Stream.of(key.getRowData().toArray(), key.getColumnFamilyData().toArray(), key.getColumnQualifierData().toArray(), value.get(), key.getColumnVisibilityData().toArray())
        .forEach(bytes -> parts.add(Base64.getEncoder().encodeToString(bytes)));
    return parts;
  }
}
