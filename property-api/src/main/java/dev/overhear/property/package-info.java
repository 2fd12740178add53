/**
 * The API for property plugins. Start at {@link dev.overhear.property.PropertyPlugin} and {@link
 * dev.overhear.property.Formulas}.
 */
@NullMarked
package dev.overhear.property;

import org.jspecify.annotations.NullMarked;
