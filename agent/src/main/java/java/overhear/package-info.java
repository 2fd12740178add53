/**
 * Internal. What woven code calls. The agent defines these classes in the boot loader, under {@code
 * java.}, because even the strictest class loader delegates that prefix.
 */
@NullMarked
package java.overhear;

import org.jspecify.annotations.NullMarked;
