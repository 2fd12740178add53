/**
 * Internal: the one form that Java builders and specs both become. It may change in any release.
 */
@NullMarked
package dev.overhear.property.internal;

import org.jspecify.annotations.NullMarked;
