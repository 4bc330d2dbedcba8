namespace MdxCompiler.Sources.Inference;

/// <summary>
/// The words of headings that tell what numbers are, in the main European languages and without accents.
/// </summary>
internal static class Vocabulary
{
    public static readonly HashSet<string> Prepositions = Of("""
        of per by in for with de du des di do da del van pro par por
        """);

    /// <summary>Mark a code wherever they are the head, as in Order ID.</summary>
    public static readonly HashSet<string> Codes = Of("""
        id identifier key pk fk uid code cd zip zipcode postcode postal plz cep fips geoid sku ean upc gtin isbn iban
        ssn barcode ref reference serial phone telephone tel fax rank rk version versions link timestamp naics sic
        siren siret cpf cnpj inn codigo codice cod kod kode kods koodi identifiant identificador clave referencia
        referenz telefon telefono telefone postleitzahl schlussel код индекс инн артикул телефон
        """);

    /// <summary>Mark a code at the start too, as in Code postal.</summary>
    public static readonly HashSet<string> LeadingCodes = Of("""
        id code codigo codice cod kod identifiant clave zip код
        """);

    /// <summary>A code in Order number, but a count in Number of orders.</summary>
    public static readonly HashSet<string> Numbers = Of("""
        number no nr num nbr nummer numero nro numer numurs cislo номер
        """);

    /// <summary>The endings of compound words such as Kundennummer.</summary>
    public static readonly string[] CodeEndings = ["nummer", "nr", "numero", "code", "konto", "schlussel"];

    /// <summary>Make a code of a thing that is written before them, as in customerid.</summary>
    public static readonly string[] ThingEndings = ["id", "key", "no", "number"];

    /// <summary>Things that have numbers for names. In the singular, since the plural is a count of them.</summary>
    public static readonly HashSet<string> Things = Of("""
        account acct customer cust client user member employee emp person patient student vendor supplier order
        invoice receipt ticket issue transaction contract policy case product item article part store shop branch
        department dept company region district county state country city zone ward precinct tract station site room
        flight route row record line batch session parent sprint project team movie postal post konto kunde auftrag
        rechnung beleg artikel filiale kostenstelle compte commande facture produit magasin departement commune cuenta
        cliente pedido factura producto tienda conta fatura produto loja conto ordine fattura prodotto rekening klant
        factuur konta faktury klienta счета заказа
        """);

    /// <summary>Classes that are numbered, as in Payment type.</summary>
    public static readonly HashSet<string> Classes = Of("""
        type category class group status account acct tier priority sex gender typ kategorie klasse gruppe categorie
        tipo categoria subcategory cat pclass cluster district precinct ward zone
        """);

    public static readonly HashSet<string> Years = Of("""
        year yr fy yyyy jahr annee an exercice ano anio anno jaar ar aar vuosi rok ev gads metai aasta yil год рік
        ετος
        """);

    public static readonly string[] YearEndings = ["year", "jahr", "jaar"];

    /// <summary>Make an amount of a year, as in the columns This year and Last year.</summary>
    public static readonly HashSet<string> Relatives = Of("""
        this last next prior previous current per full
        """);

    public static readonly HashSet<string> Months = Of("""
        month mo period yearmonth monat periode mois mes periodo mese maand manad maned miesiac месяц
        """);

    /// <summary>Parts of a year other than months.</summary>
    public static readonly HashSet<string> Periods = Of("""
        quarter qtr week wk day weekday dow dayofweek hour quartal woche kalenderwoche tag wochentag trimestre semaine
        jour semana dia settimana giorno kwartaal dag квартал неделя день
        """);

    public static readonly HashSet<string> Coordinates = Of("""
        latitude longitude lat lon lng long latitud longitud latitudine longitudine breitengrad langengrad
        """);

    /// <summary>Mark a quantity, whatever else the heading or the numbers suggest.</summary>
    public static readonly HashSet<string> Amounts = Of("""
        amount amt total sum count cnt quantity qty units sales revenue income profit loss cost costs expense expenses
        spend budget balance value bonus salary wage wages pay rent fee fees tax volume weight population calories
        hours days years points usd eur gbp betrag summe anzahl menge umsatz kosten gewinn gehalt wert montant
        quantite nombre ventes cout salaire prime importe cantidad ventas ingresos monto valor quantidade vendas
        importo quantita vendite bedrag aantal omzet belopp antal kwota ilosc summa сумма количество
        """);

    public static readonly HashSet<string> Sums = Of("total sum amount summe gesamt totale");

    public static readonly HashSet<string> Rates = Of("""
        % price rate ratio percent percentage pct per avg average mean median min max age score rating discount share
        index temperature temp height preis einzelpreis alter prozent rabatt prix taux moyenne remise precio tasa edad
        descuento preco taxa idade prezzo eta sconto prijs leeftijd pris cena цена
        """);

    private static HashSet<string> Of(string words) =>
        [.. words.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)];
}
