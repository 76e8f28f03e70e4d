"""What the tests share: brute force, random inputs with known members, and running the command."""
