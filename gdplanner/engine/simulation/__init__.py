"""The live book, delivered day by day on random traffic. docs/simulation-model.md has the model."""
