package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.journal.Journal;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.AgentConfig;

/** What an agent has once it has joined a checker. */
public record Membership(Checker checker, AgentConfig config, Journal journal, SharedKey key) {}
