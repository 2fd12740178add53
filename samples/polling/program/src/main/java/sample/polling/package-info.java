/** A poller asks its pollees a question, waits for all replies, and tells everyone the outcome. */
@NullMarked
package sample.polling;

import org.jspecify.annotations.NullMarked;
