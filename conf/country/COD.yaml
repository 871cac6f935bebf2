# Written by envyvax.inputs.generate_countries.
code: "COD"
name: "Democratic Republic of the Congo"
aliases: ["CD", "DR Congo", "DRC"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 17698000, "5-9": 14759000, "10-14": 12158000, "15-19": 9928000, "20-24": 8297000, "25-29": 7008000, "30-34": 5738000, "35-39": 4617000, "40-44": 3625000, "45-49": 3031000, "50-54": 2562000, "55-59": 2049000, "60-64": 1583000, "65-69": 1166000, "70-74": 816000, "75-79": 514000, "80-84": 244000, "85-89": 82000, "90-94": 18000, "95-99": 2000, "100+": 0}
