package sample.polling;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A flat JSON object on one line. */
record Message(String json) {
  static Message question(int id) {
    return new Message("{\"type\":\"question\",\"id\":" + id + ",\"text\":\"Did you attend RV?\"}");
  }

  static Message reply(int id, String voter, boolean yes) {
    return new Message(
        "{\"type\":\"reply\",\"id\":"
            + id
            + ",\"voter\":\""
            + voter
            + "\",\"vote\":\""
            + (yes ? "Y" : "N")
            + "\"}");
  }

  static Message outcome(int id, int value) {
    return new Message("{\"type\":\"outcome\",\"id\":" + id + ",\"value\":" + value + "}");
  }

  int id() {
    return Integer.parseInt(get("id"));
  }

  String get(String field) {
    Matcher value = Pattern.compile("\"" + field + "\":\"?([^\",}]*)").matcher(json);
    if (!value.find()) {
      throw new IllegalArgumentException("no " + field + " in " + json);
    }
    return value.group(1);
  }
}
