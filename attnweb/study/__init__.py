"""What a study is made of. It stores and announces changes, and computes no score."""
