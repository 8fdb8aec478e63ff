"""What explorers are made of, apart from the engine. No file here is an explorer."""
