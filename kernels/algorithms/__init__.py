"""Graph algorithms, each written once over the search primitive; `table` names them."""
