"""Graph algorithms, each written once over the search primitive; `workloads` names them."""
