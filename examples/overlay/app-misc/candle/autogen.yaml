candle_rule:
  generator: github-1
  packages:
    - candle:
        description: Timer that burns down in the terminal
        unmasked: true
        flags: [ssl, doc]
        github:
          user: lamplighters
          repo: candle
          query: tags
