/** What the polling program promises. */
@NullMarked
package sample.polling.properties;

import org.jspecify.annotations.NullMarked;
