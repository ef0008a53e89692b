url: https://example.com/blog/
name: Field notes
smart_punctuation: true
