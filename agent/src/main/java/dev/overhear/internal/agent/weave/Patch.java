package dev.overhear.internal.agent.weave;

/**
 * One change to a class.
 *
 * @param hook names the purpose; where releases differ, one of the patches of a hook must apply
 * @param target the name and descriptor of the method to change, or of the method that is called
 */
record Patch(String hook, Place place, String target, Code first, Code second) {
  enum Place {
    /** Runs the first code on entry, and the second before each return. */
    AROUND_BODY,
    /** On entry, if the first code yields true, runs the second, which must return. */
    INSTEAD_OF_BODY,
    /** Runs the first code before each static call of the target, and the second after it. */
    AROUND_CALL,
    /** Runs the first code in place of each static call of the target. */
    INSTEAD_OF_CALL
  }

  static Patch aroundBody(String hook, String method, Code entry, Code exit) {
    return new Patch(hook, Place.AROUND_BODY, method, entry, exit);
  }

  static Patch insteadOfBody(String hook, String method, Code condition, Code body) {
    return new Patch(hook, Place.INSTEAD_OF_BODY, method, condition, body);
  }

  static Patch aroundCall(String hook, String callee, Code before, Code after) {
    return new Patch(hook, Place.AROUND_CALL, callee, before, after);
  }

  static Patch insteadOfCall(String hook, String callee, Code replacement) {
    return new Patch(hook, Place.INSTEAD_OF_CALL, callee, replacement, new Code());
  }
}
