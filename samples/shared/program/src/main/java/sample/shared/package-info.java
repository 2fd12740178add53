/** What the samples have in common: their command line, their messages, and starting their JVMs. */
@NullMarked
package sample.shared;

import org.jspecify.annotations.NullMarked;
