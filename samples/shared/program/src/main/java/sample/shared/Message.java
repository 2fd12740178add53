package sample.shared;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A flat JSON object on one line, whose values are integers and simple strings. */
public record Message(String json) {
  public static Message of(String type) {
    return new Message("{\"type\":\"" + type + "\"}");
  }

  public Message with(String field, Object value) {
    String text = value instanceof String ? "\"" + value + "\"" : value.toString();
    return new Message(json.substring(0, json.length() - 1) + ",\"" + field + "\":" + text + "}");
  }

  public String type() {
    return text("type");
  }

  public int number(String field) {
    return Integer.parseInt(text(field));
  }

  public String text(String field) {
    Matcher value = Pattern.compile("\"" + field + "\":\"?([^\",}]*)").matcher(json);
    if (!value.find()) {
      throw new IllegalArgumentException("no " + field + " in " + json);
    }
    return value.group(1);
  }
}
