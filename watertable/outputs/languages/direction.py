from watertable.outputs.languages.language import directed as directed  # FORWARDS
