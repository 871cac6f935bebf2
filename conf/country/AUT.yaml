# Written by envyvax.inputs.generate_countries.
code: "AUT"
name: "Austria"
aliases: ["AT"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 431000, "5-9": 431000, "10-14": 422000, "15-19": 434000, "20-24": 493000, "25-29": 588000, "30-34": 615000, "35-39": 612000, "40-44": 576000, "45-49": 598000, "50-54": 692000, "55-59": 701000, "60-64": 597000, "65-69": 471000, "70-74": 415000, "75-79": 336000, "80-84": 289000, "85-89": 140000, "90-94": 66000, "95-99": 17000, "100+": 2000}
