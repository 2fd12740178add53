/** Drives a ZooKeeper ensemble. */
@NullMarked
package sample.zookeeper;

import org.jspecify.annotations.NullMarked;
