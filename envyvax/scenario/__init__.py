"""From a Config to a Scenario: people, history, stock, capacity, and the disease."""
