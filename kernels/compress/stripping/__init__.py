"""The papers' methods, which strip one biclique after another."""
