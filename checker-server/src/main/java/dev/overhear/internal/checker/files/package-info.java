/** Opens users' files, however they were saved, and says what is wrong with them. */
@NullMarked
package dev.overhear.internal.checker.files;

import org.jspecify.annotations.NullMarked;
