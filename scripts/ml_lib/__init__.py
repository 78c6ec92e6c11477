"""The tools behind the scripts for MLlib and ONNX."""
