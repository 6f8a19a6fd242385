package graphulo.server;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Refuses JSON that does not have a Java type's shape. Gson has no such mode: it drops unknown
 * fields, reads an unknown constant as null and any text as false, and cuts numbers short.
 */
final class JsonShape {
  private static final Map<Class<?>, Map<String, Field>> FIELDS = new ConcurrentHashMap<>();

  private JsonShape() {}

  /** Also removes the fields that are null, so that they keep their defaults. */
  static void check(JsonElement value, Type type, String name, Gson gson) {
    if (type instanceof ParameterizedType) {
      Type[] arguments = ((ParameterizedType) type).getActualTypeArguments();
      if (arguments.length == 1) {
        checkList(value, arguments[0], name, gson);
      } else {
        object(value, name)
            .entrySet()
            .forEach(entry -> check(entry.getValue(), arguments[1], name, gson));
      }
      return;
    }
    Class<?> wanted = (Class<?>) type;
    JsonPrimitive simple = value.isJsonPrimitive() ? value.getAsJsonPrimitive() : null;
    if (wanted == String.class || wanted == byte[].class) {
      require(simple != null && simple.isString(), name, "a text");
    } else if (wanted == boolean.class || wanted == Boolean.class) {
      require(simple != null && simple.isBoolean(), name, "true or false");
    } else if (wanted == int.class || wanted == Integer.class) {
      require(isInteger(simple, Integer.SIZE), name, "a 32-bit integer");
    } else if (wanted == long.class || wanted == Long.class) {
      require(isInteger(simple, Long.SIZE), name, "a 64-bit integer");
    } else if (wanted == double.class || wanted == Double.class) {
      require(simple != null && simple.isNumber(), name, "a number");
    } else if (wanted.isEnum()) {
      require(simple != null && gson.fromJson(value, wanted) != null, name, "a known choice");
    } else if (wanted.isArray()) {
      checkList(value, wanted.getComponentType(), name, gson);
    } else {
      checkFields(object(value, name), wanted, name, gson);
    }
  }

  private static void checkList(JsonElement value, Type item, String name, Gson gson) {
    require(value.isJsonArray(), name, "a list");
    value.getAsJsonArray().forEach(each -> check(each, item, name, gson));
  }

  private static void checkFields(JsonObject given, Class<?> type, String name, Gson gson) {
    Map<String, Field> fields = FIELDS.computeIfAbsent(type, JsonShape::fieldsOf);
    for (String key : given.keySet()) {
      if (!fields.containsKey(key)) {
        throw Json.invalid(name + " has no field '" + key + "'");
      }
    }
    given.entrySet().removeIf(entry -> entry.getValue().isJsonNull());
    boolean isComplete = Json.Complete.class.isAssignableFrom(type);
    fields.forEach(
        (key, field) -> {
          if (given.has(key)) {
            check(given.get(key), field.getGenericType(), name + "." + key, gson);
          } else if (isComplete && !field.isAnnotationPresent(Json.Optional.class)) {
            throw Json.invalid(name + " lacks its field '" + key + "'");
          }
        });
  }

  private static Map<String, Field> fieldsOf(Class<?> type) {
    Map<String, Field> fields = new LinkedHashMap<>();
    for (Class<?> each = type; each != Object.class; each = each.getSuperclass()) {
      for (Field field : each.getDeclaredFields()) {
        if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0) {
          fields.put(field.getName(), field);
        }
      }
    }
    return fields;
  }

  private static boolean isInteger(JsonPrimitive value, int bits) {
    if (value == null || !value.isNumber()) {
      return false;
    }
    BigDecimal number = value.getAsBigDecimal();
    return number.scale() == 0 && number.unscaledValue().bitLength() < bits;
  }

  private static JsonObject object(JsonElement value, String name) {
    require(value.isJsonObject(), name, "an object");
    return value.getAsJsonObject();
  }

  private static void require(boolean holds, String name, String wanted) {
    if (!holds) {
      throw Json.invalid(name + " must be " + wanted);
    }
  }
}
