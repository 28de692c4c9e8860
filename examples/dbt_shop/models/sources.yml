sources:
  - name: till
    schema: main
    tables:
      - name: sales
        config:
          event_time: sold_at  # For --sample.
