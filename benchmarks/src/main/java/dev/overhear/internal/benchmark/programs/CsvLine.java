package dev.overhear.internal.benchmark.programs;

/**
 * One event of the polling CSV.
 *
 * @param kind from 0 to 5: a question, a reply or an outcome, sent and then received
 */
public record CsvLine(long millis, int kind, int id, int pollee, int value) {
  static CsvLine parse(String text) {
    int kindAt = text.indexOf(',') + 1;
    int idAt = kindAt + "sq,".length();
    int polleeAt = text.indexOf(',', idAt) + 1;
    int valueAt = text.indexOf(',', polleeAt) + 1;
    return new CsvLine(
        Long.parseLong(text, 0, kindAt - 1, 10),
        2 * "qro".indexOf(text.charAt(kindAt + 1)) + (text.charAt(kindAt) == 's' ? 0 : 1),
        Integer.parseInt(text, idAt, polleeAt - 1, 10),
        Integer.parseInt(text, polleeAt, valueAt - 1, 10),
        Integer.parseInt(text, valueAt, text.length(), 10));
  }
}
