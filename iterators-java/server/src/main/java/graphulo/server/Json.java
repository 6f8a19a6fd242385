package graphulo.server;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Base64;

/**
 * Options and reports are JSON, with byte strings in Base64. They never name a class. Parsing is
 * strict, since a field that was dropped or guessed would give a wrong answer without an error.
 */
public final class Json {
  private static final Gson GSON =
      new GsonBuilder()
          .disableHtmlEscaping()
          .registerTypeAdapter(byte[].class, new Base64Adapter().nullSafe())
          .create();

  /** Marks a class whose fields must all be given, except those that are {@link Optional}. */
  public interface Complete {}

  /** A field of a {@link Complete} class that is null if it is left out. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  public @interface Optional {}

  private Json() {}

  public static <T> T parse(String text, Class<T> type) {
    return parse(tree(text), type, type.getSimpleName());
  }

  /** The name stands for the value in messages. */
  public static <T> T parse(JsonElement tree, Class<T> type, String name) {
    JsonShape.check(tree, type, name, GSON);
    try {
      return GSON.fromJson(tree, type);
    } catch (JsonParseException | IllegalArgumentException e) {
      throw invalid(name + " cannot be read: " + e.getMessage());
    }
  }

  public static JsonElement tree(String text) {
    if (text == null) {
      throw invalid("an iterator lacks one of its options");
    }
    try {
      return JsonParser.parseString(text);
    } catch (JsonParseException e) {
      throw invalid("an iterator's option is not JSON");
    }
  }

  public static String format(Object value) {
    return GSON.toJson(value);
  }

  public static Failure invalid(String problem) {
    return new Failure(
        Failure.Kind.INVALID,
        problem + "; check that the client and graphulo-server.jar are of the same release");
  }

  private static final class Base64Adapter extends TypeAdapter<byte[]> {
    @Override
    public void write(JsonWriter out, byte[] value) throws IOException {
      out.value(Base64.getEncoder().encodeToString(value));
    }

    @Override
    public byte[] read(JsonReader in) throws IOException {
      return Base64.getDecoder().decode(in.nextString());
    }
  }
}
