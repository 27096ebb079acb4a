"""The arguments that the public functions share: `graph`, and the keyword options."""
