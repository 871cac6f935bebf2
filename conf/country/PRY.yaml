# Written by envyvax.inputs.generate_countries.
code: "PRY"
name: "Paraguay"
aliases: ["PY"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 682000, "5-9": 649000, "10-14": 615000, "15-19": 599000, "20-24": 609000, "25-29": 598000, "30-34": 556000, "35-39": 485000, "40-44": 391000, "45-49": 333000, "50-54": 303000, "55-59": 264000, "60-64": 203000, "65-69": 153000, "70-74": 111000, "75-79": 75000, "80-84": 44000, "85-89": 21000, "90-94": 10000, "95-99": 3000, "100+": 0}
